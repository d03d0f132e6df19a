// Gives each sample of a recording its row of targets, and signal with targets what a split needs.
import { MyographError } from '../base/errors';
import { optionName, type ReadingOptions, type Recording, type Stretch } from './recording';

/** Signal and targets may differ in length by this share. */
const SLACK = 0.01;

/** The label of signal that has targets and no label of its own. */
const UNLABELLED = 'unlabelled';
/** A recording with no repetitions is dealt out in turn to so many, in pieces of this length. */
const DEALT = { repetitions: 5, seconds: 10 };

/** Reads forwards only. */
class TargetRows {
  private readonly stretches: AsyncIterator<Stretch>;
  private readonly width: number;
  private current?: Stretch = { values: new Float32Array(), firstSample: 0 };
  rows = 0;

  constructor(targets: Recording) {
    this.stretches = targets.stretches()[Symbol.asyncIterator]();
    this.width = targets.channelNames.length;
  }

  isBefore(part: number, row: number): boolean {
    if (!this.current) return false;
    const { part: own = 0, firstSample, values } = this.current;
    return own < part || (own === part && firstSample + values.length / this.width <= row);
  }

  async advance(): Promise<void> {
    this.current = (await this.stretches.next()).value;
    this.rows += (this.current?.values.length ?? 0) / this.width;
  }

  /** Undefined in a gap, and beyond the end. */
  at(part: number, row: number): Float32Array | undefined {
    const { part: own = 0, firstSample = Infinity, values } = this.current ?? {};
    const start = (row - firstSample) * this.width;
    return own === part && start >= 0 ? values?.subarray(start, start + this.width) : undefined;
  }
}

/** A target with a lower rate holds its value. A sample without one is left out, as a gap. */
export async function* joinTargets(
  path: string,
  signal: Recording,
  targets: Recording,
  { missing }: ReadingOptions,
): AsyncGenerator<Stretch> {
  const [channels, width] = [signal.channelNames.length, targets.channelNames.length];
  const rowsPerSample = targets.sampleRate && signal.sampleRate ? targets.sampleRate / signal.sampleRate : 1;
  const source = new TargetRows(targets);
  let total = 0;
  for await (const stretch of signal.stretches()) {
    const { values, firstSample, part = 0 } = stretch;
    const samples = values.length / channels;
    const rows = new Float32Array(samples * width);
    const piece = (from: number, to: number): Stretch => ({
      ...stretch,
      values: values.subarray(from * channels, to * channels),
      targets: rows.subarray(from * width, to * width),
      firstSample: firstSample + from,
    });
    let from = 0;
    for (let sample = 0; sample < samples; sample++) {
      const wanted = Math.floor((firstSample + sample) * rowsPerSample + 1e-9);
      while (source.isBefore(part, wanted)) await source.advance();
      const row = source.at(part, wanted);
      if (row) rows.set(row, sample * width);
      else {
        if (sample > from) yield piece(from, sample);
        from = sample + 1;
      }
    }
    if (samples > from) yield piece(from, samples);
    total += samples;
  }
  while (source.isBefore(Infinity, 0)) await source.advance();
  const expected = total * rowsPerSample;
  if (missing !== 'skip' && Math.abs(source.rows - expected) > 2 + SLACK * expected) {
    throw new MyographError(
      'BAD_FILE',
      `${path}: It has ${total} samples, but ${source.rows} rows of ${optionName('targets')}. Save one row a sample.`,
    );
  }
}

/** Only labelled signal is learnt from. What lies between labels joins the repetition before it. */
export async function* labelledThroughout(
  stretches: AsyncIterable<Stretch>,
  { channelNames, targetNames = [], sampleRate = 1000 }: Recording,
): AsyncGenerator<Stretch> {
  const length = Math.ceil(DEALT.seconds * sampleRate);
  let latest: number | undefined;
  for await (const stretch of stretches) {
    const { label = UNLABELLED, values, targets, firstSample } = stretch;
    latest = stretch.repetition ?? latest;
    const samples = values.length / channelNames.length;
    for (let from = 0; from < samples; ) {
      const piece = Math.floor((firstSample + from) / length);
      const to = latest === undefined ? Math.min(samples, (piece + 1) * length - firstSample) : samples;
      yield {
        ...stretch,
        label,
        repetition: latest ?? 1 + (piece % DEALT.repetitions),
        values: values.subarray(from * channelNames.length, to * channelNames.length),
        targets: targets?.subarray(from * targetNames.length, to * targetNames.length),
        firstSample: firstSample + from,
      };
      from = to;
    }
  }
}
