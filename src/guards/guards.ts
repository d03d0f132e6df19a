// The guards of one stream. They are causal and count time in samples, so the same windows give the same findings.
import { range } from '../base/arrays';
import type { Regressed } from '../models/model';
import type { Traces } from '../numeric/traces';
import type { BadElectrode } from '../signal/prediction';
import { ElectrodeWatch } from './electrode-watch';
import type { GuardFit } from './guard-fit';
import { MovementWatch } from './movement-watch';
import type { GuardOptions } from './options';
import { type Reading, RecentMoments, readingOf, SPAN_MS } from './reading';
import { plainSymptoms } from './symptoms';

/** With a greater share of bad electrodes, nothing is commanded. */
const MOST_BAD_SHARE = 3 / 8;
/** The strangeness beyond which a movement is unknown, at a strictness of 1. */
const LIMIT = 1.7;
/** A regression model whose outputs are all below this is at rest, which is never judged. */
const RESTING_OUTPUT = 0.1;
/** After a gap, one window must not count as proof for all the time that was not seen. */
const LONGEST_STEP_MS = 100;

export interface GuardedWindow {
  /** [context, samples, channels] */
  values: Float32Array;
  firstSample: number;
  step: number;
  leadOff?: number[];
  clipped?: number[];
}

function strangenessInMotion({ outputs, strangeness }: Regressed): number | undefined {
  return Object.values(outputs).some((output) => Math.abs(output) >= RESTING_OUTPUT) ? strangeness : undefined;
}

export class Guards {
  badElectrodes: BadElectrode[] = [];
  badChannels: number[] = [];
  readonly movement = new MovementWatch();
  private readonly electrodes: ElectrodeWatch[];
  private recent: RecentMoments;
  /** The last span's readings, oldest first. */
  private readings: { atMs: number; reading: Reading }[] = [];
  private strangeness?: Map<number, number>;
  private nowMs = -Infinity;
  private elapsedMs = 0;

  constructor(
    private readonly fit: GuardFit,
    private readonly options: GuardOptions,
  ) {
    this.electrodes = range(fit.input.channels).map(() => new ElectrodeWatch());
    this.recent = new RecentMoments(fit.reference.meter, fit.input);
    this.listBadElectrodes();
  }

  get tooFewLeft(): boolean {
    const { badChannels, fit } = this;
    return badChannels.length > Math.max(MOST_BAD_SHARE * fit.input.channels, fit.unusedChannels.length);
  }

  /** Call this for each window, before it is judged. A model's `traces` of it spare most of the measuring. */
  observe({ values, firstSample, step, leadOff, clipped }: GuardedWindow, traces?: Traces): void {
    const { input, reference } = this.fit;
    const nowMs = (1000 * firstSample) / input.sampleRate;
    const stepMs = (1000 * step) / input.sampleRate;
    const followsOn = nowMs > this.nowMs;
    if (!followsOn) [this.recent, this.readings] = [new RecentMoments(reference.meter, input), []];
    this.elapsedMs = followsOn && nowMs - this.nowMs <= LONGEST_STEP_MS ? nowMs - this.nowMs : stepMs;
    this.nowMs = nowMs;

    const frame = traces && input.context === 1 ? traces : values.subarray(-input.samples * input.channels);
    const moments = this.recent.add(frame, firstSample);
    if (moments) this.read(readingOf(moments, reference.meter, reference.leastPower));
    if (!this.options.checkElectrodes) return;
    for (const [channel, electrode] of this.electrodes.entries()) {
      electrode.noteFlags(leadOff?.includes(channel) ?? false, clipped?.includes(channel) ?? false, this.elapsedMs);
    }
    this.listBadElectrodes();
  }

  /** Call this with the gesture that the model took the window for. A regression model judges for itself, as it knows mixtures. */
  judge(label: number, regressed?: Regressed): void {
    const reading = this.readings.at(-1)?.reading;
    if (this.options.strictness === 0 || !reading) return;
    const strangeness = regressed ? strangenessInMotion(regressed) : this.strangenessAs(label, reading);
    const excess = strangeness === undefined ? undefined : this.excessOf(strangeness);
    const { movement, fit, elapsedMs } = this;
    movement.followMovement(excess, elapsedMs);
    if (excess !== undefined) movement.followPlacement(label, excess, fit.isFaint(reading, label), elapsedMs);
    else if (regressed || !fit.isFarStronger(reading, label)) movement.endMovement();
    else {
      // With the band turned far, a model may take a strong contraction for rest.
      const least = Math.min(...this.strangenessOf(reading).values());
      if (Number.isFinite(least)) movement.followPlacement(label, this.excessOf(least), false, elapsedMs);
    }
  }

  private excessOf(strangeness: number): number {
    return Math.log((strangeness * this.options.strictness) / LIMIT);
  }

  private strangenessAs(label: number, reading: Reading): number | undefined {
    return this.fit.judgeWithout(this.badChannels).knows(label) ? this.strangenessOf(reading).get(label) : undefined;
  }

  private strangenessOf(reading: Reading): Map<number, number> {
    this.strangeness ??= this.fit.judgeWithout(this.badChannels).strangeness(reading);
    return this.strangeness;
  }

  private read(reading: Reading): void {
    const { nowMs, readings } = this;
    const sinceLastMs = Math.min(nowMs - (readings.at(-1)?.atMs ?? nowMs - this.elapsedMs), SPAN_MS);
    this.readings = [...readings.filter(({ atMs }) => nowMs - atMs < SPAN_MS), { atMs: nowMs, reading }];
    this.strangeness = undefined;
    // A stream begins with its filters ringing, which only a second look tells from a fault.
    if (!this.options.checkElectrodes || readings.length === 0) return;
    if (nowMs - readings[0].atMs < SPAN_MS / 2) return;
    const all = range(this.electrodes.length);
    const usesAll = this.tooFewLeft || this.badChannels.length === 0;
    const good = usesAll ? all : all.filter((channel) => !this.badChannels.includes(channel));
    const symptoms = this.fit.examiner?.examine(reading, readings[0].reading, good) ?? plainSymptoms(reading, good);
    for (const [channel, electrode] of this.electrodes.entries()) {
      electrode.noteSymptoms(symptoms[channel], reading.levels[channel], reading.hum[channel], sinceLastMs);
    }
  }

  private listBadElectrodes(): void {
    const found: BadElectrode[] = [];
    for (const [channel, electrode] of this.electrodes.entries()) {
      const fault = this.fit.unusedChannels.includes(channel) ? 'unused' : electrode.fault;
      if (fault) found.push({ channel, fault });
    }
    this.badElectrodes = found;
    const channels = found.map(({ channel }) => channel);
    if (channels.join() === this.badChannels.join()) return;
    this.badChannels = channels;
    this.strangeness = undefined;
  }
}
