// Turns the last seconds of signal into the few numbers that the sidebar draws, and only when it asks.
import { range } from '../../src/base/arrays';
import { optionsFromConfig } from '../../src/base/options';
import { chooseLayout } from '../../src/graph/layouts';
import { graphSchema } from '../../src/graph/options';
import { Welch } from '../../src/signal/features/welch';
import { assessQuality, channelOf, detrended, QUALITY_MS, type Quality, rmsOf } from '../../src/signal/quality';
import { type Block, type Signal, samplesIn } from '../../src/signal/signal';
import { RecentSignal } from './recent-signal';
import { type ScopePicture, TRACES_PER_PAGE } from './view';

/** About one for each pixel of a sidebar. */
const STRETCHES_PER_TRACE = 250;
const LEVEL_MS = 200;
const QUALITY_INTERVAL_MS = 500;
const FLOOR_DB = -200;
/** Welch's segments are at most this long. */
const SEGMENT_SAMPLES = 256;

/** Three digits are more than a plot shows, and keep the answer short. */
const rounded = (value: number): number => Number(value.toPrecision(3));

/** Keeps the least and the greatest of each stretch, so that no spike is lost. */
function envelopeOf(values: Float64Array, from: number, stretch: number): number[] {
  const envelope: number[] = [];
  for (let start = from; start + stretch <= values.length; start += stretch) {
    let [least, greatest] = [values[start], values[start]];
    for (let i = start + 1; i < start + stretch; i++) {
      least = Math.min(least, values[i]);
      greatest = Math.max(greatest, values[i]);
    }
    envelope.push(rounded(least), rounded(greatest));
  }
  return envelope;
}

function tracesOf(block: Block, channel: number, spanSamples: number): ScopePicture['traces'] {
  const stretch = Math.ceil(spanSamples / STRETCHES_PER_TRACE);
  // Stretches start at fixed samples of the stream, or the traces would shimmer as they scroll.
  const from = (stretch - (block.firstSample % stretch)) % stretch;
  const firstChannel = channel - (channel % TRACES_PER_PAGE);
  const lanes = range(Math.min(TRACES_PER_PAGE, block.channels - firstChannel));
  return {
    firstChannel,
    seconds: spanSamples / block.sampleRate,
    stepSeconds: stretch / block.sampleRate / 2,
    values: lanes.map((lane) => envelopeOf(detrended(channelOf(block, firstChannel + lane)), from, stretch)),
  };
}

export class Scope {
  private readonly recent: RecentSignal;
  private arrivedAt = 0;
  private judged?: { channels: number; quality: Quality };
  private judging = { at: -Infinity, done: Promise.resolve() };
  private welch?: { shape: string; method: Welch };

  constructor(
    private readonly spanMs: number,
    private readonly onJudged?: (quality: Quality) => void,
  ) {
    this.recent = new RecentSignal(Math.max(spanMs, QUALITY_MS));
  }

  add(signal: Signal): void {
    this.recent.add(signal);
    this.arrivedAt = performance.now();
  }

  /** Brings the quality that `picture` shows up to date. Those who ask at about the same time share the work. */
  judge(): Promise<void> {
    const at = performance.now();
    if (this.canJudge && at - this.judging.at >= QUALITY_INTERVAL_MS) this.judging = { at, done: this.assess() };
    return this.judging.done;
  }

  picture(wantedChannel: number): ScopePicture | undefined {
    const { newest } = this.recent;
    if (!newest) return undefined;
    const { channels, sampleRate, unit, label, layout } = newest;
    const channel = Math.min(wantedChannel, channels - 1);
    const shown = this.recent.last(this.spanMs);
    const spanSamples = newest.kind === 'window' ? shown.samples : Math.max(1, samplesIn(this.spanMs, sampleRate));
    const latest = this.recent.last(LEVEL_MS);
    return {
      channels,
      sampleRate,
      unit,
      label,
      silentMs: Math.round(performance.now() - this.arrivedAt),
      channel,
      traces: tracesOf(shown, channel, spanSamples),
      layout: chooseLayout(optionsFromConfig(graphSchema, {}), channels, layout).layout,
      levels: range(channels).map((each) => rounded(rmsOf(detrended(channelOf(latest, each))))),
      spectrum: this.spectrumOf(this.recent.last(QUALITY_MS), channel),
      quality: this.canJudge && this.judged?.channels === channels ? this.judged.quality : undefined,
    };
  }

  private get canJudge(): boolean {
    const { newest } = this.recent;
    return newest !== undefined && this.recent.last(QUALITY_MS).samples >= samplesIn(QUALITY_MS / 2, newest.sampleRate);
  }

  private async assess(): Promise<void> {
    const second = this.recent.last(QUALITY_MS);
    const quality = await assessQuality({ ...second, data: Buffer.from(second.data) });
    this.judged = { channels: second.channels, quality };
    this.onJudged?.(quality);
  }

  private spectrumOf(block: Block, channel: number): ScopePicture['spectrum'] {
    const { samples, sampleRate } = block;
    const segment = Math.min(samples, SEGMENT_SAMPLES);
    const shape = `${segment}/${sampleRate}`;
    if (this.welch?.shape !== shape) this.welch = { shape, method: new Welch(segment, sampleRate) };
    const density = this.welch.method.density({ rows: 1, columns: samples, data: channelOf(block, channel) });
    const densityDb = Array.from(density, (power) => rounded(Math.max(FLOOR_DB, 10 * Math.log10(power))));
    return { stepHz: sampleRate / segment, densityDb };
  }
}
