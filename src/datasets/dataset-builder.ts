// Collects windows into a dataset, storing the part that overlaps an earlier window only once.

import { totalmem } from 'node:os';
import { range } from '../base/arrays';
import { MyographError } from '../base/errors';
import { sharedFloats } from '../base/shared-arrays';
import { floatsOf, type Window } from '../signal/signal';
import { type Dataset, type ModelInput, select, tallyOf } from './dataset';
import { inputOf, requireSameInput } from './input';
import { OnsetFinder } from './onsets';
import { TargetTable } from './targets';
import { WindowTable } from './window-table';

const CHUNK_FLOATS = 2 ** 21;

/** Half of the machine's memory: training needs the rest. */
export const DEFAULT_MAX_BYTES: number = Math.min(totalmem(), process.constrainedMemory() || Infinity) / 2;

interface StoredFrame {
  firstSample: number;
  chunk: number;
  offset: number;
}

/** The window before this one, which the next may overlap or continue. */
interface Previous {
  stream: string;
  firstSample: number;
  run: string;
  frames: StoredFrame[];
  /** Signal without a label has come since. */
  released?: boolean;
}

const bytesOf = (values: Float32Array): Uint8Array =>
  new Uint8Array(values.buffer, values.byteOffset, values.byteLength);

/** 0 unless the signal from one to the other is stored in one piece. */
function samplesBetween(from: StoredFrame, to: StoredFrame, channels: number): number {
  const samples = to.firstSample - from.firstSample;
  return from.chunk === to.chunk && to.offset - from.offset === samples * channels ? samples : 0;
}

function indexIn(names: string[], name: string): number {
  const index = names.indexOf(name);
  return index >= 0 ? index : names.push(name) - 1;
}

export function noWindows(): MyographError {
  return new MyographError(
    'BAD_INPUT',
    'There are no labelled windows. Use a recording with labels, or emg-cue, and windows shorter than a contraction.',
  );
}

export class DatasetBuilder {
  private input?: ModelInput;
  private numberColumns: Dataset['numberColumns'];
  private readonly gestures: string[] = [];
  private readonly subjectNames: string[] = [];
  private readonly chunks: Float32Array[] = [];
  private used = 0;
  private table = new WindowTable(1);
  private targetTable = new TargetTable();
  private contractions = 0;
  private sealed = 0;
  /** Runs so far of each subject's gestures, which number the repetitions of signal that states none. */
  private readonly runs = new Map<string, number>();
  private previous?: Previous;
  private readonly onsetFinder = new OnsetFinder();

  constructor(private readonly maxBytes: number = DEFAULT_MAX_BYTES) {}

  static async collect(windows: AsyncIterable<Window>): Promise<Dataset> {
    const builder = new DatasetBuilder();
    for await (const window of windows) builder.add(window);
    return builder.build();
  }

  /** Numbers these subjects in this order, whether or not their windows come. */
  static forSubjects(names: string[]): DatasetBuilder {
    const builder = new DatasetBuilder();
    builder.subjectNames.push(...names);
    return builder;
  }

  /** Goes on from a dataset. Its samples are shared, not copied. */
  static continuing(data: Dataset, maxBytes?: number): DatasetBuilder {
    const builder = new DatasetBuilder(maxBytes);
    builder.input = data.input;
    builder.gestures.push(...data.gestures);
    builder.subjectNames.push(...data.subjectNames);
    builder.chunks.push(...data.chunks);
    builder.used = Infinity;
    builder.table = new WindowTable(data.input.context, data);
    builder.targetTable = new TargetTable(data.size, data.targets);
    for (let index = 0; index < data.size; index++) {
      // The windows of a contraction are alike in all of this.
      if (data.contractions[index] === data.contractions[index - 1]) continue;
      const key = `${data.subjects[index]}/${data.labels[index]}`;
      builder.runs.set(key, Math.max(builder.runs.get(key) ?? 0, data.repetitions[index]));
      builder.contractions = Math.max(builder.contractions, data.contractions[index]);
    }
    return builder;
  }

  get size(): number {
    return this.table.size;
  }

  /** Windows collected of each gesture. */
  counts(): { gesture: string; windows: number }[] {
    const tally = tallyOf(this.table.columns.labels.subarray(0, this.size), this.gestures.length);
    return this.gestures
      .map((gesture, label) => ({ gesture, windows: tally[label] }))
      .filter(({ windows }) => windows > 0);
  }

  /** Keeps a window if it has a label. */
  add(window: Window): void {
    const onset = this.onsetFinder.next(window);
    if (window.label === undefined) {
      if (this.previous?.stream === window.stream) this.previous.released = true;
      return;
    }
    if (this.input) requireSameInput(this.input, window, 'the windows collected so far');
    else {
      this.input = inputOf(window);
      this.numberColumns = window.numberColumns;
      this.table = new WindowTable(window.context);
    }

    this.targetTable.requireFitting(window);

    const { stream, firstSample, step } = window;
    const rising = this.storeOnset(onset);
    const frames = this.storeFrames(window, rising);
    const label = indexIn(this.gestures, window.label);
    const subject = indexIn(this.subjectNames, window.subject ?? '1');
    const key = `${subject}/${label}`;
    const run = `${key}/${window.repetition}`;
    const previous = this.previous;
    // A gap does not make a new repetition: the person held on while samples were lost.
    const sameHold =
      previous?.stream === stream && previous.run === run && previous.firstSample < firstSample && !previous.released;
    if (!sameHold) this.runs.set(key, (this.runs.get(key) ?? 0) + 1);
    if (!sameHold || previous.firstSample + step !== firstSample) this.contractions++;
    this.previous = { stream, firstSample, run, frames };
    this.targetTable.push(window);
    this.table.push({
      label,
      subject,
      repetition: window.repetition ?? this.runs.get(key) ?? 1,
      contraction: this.contractions,
      frames: frames.flatMap(({ chunk, offset }) => [chunk, offset]),
      onset: rising ? samplesBetween(rising, frames[0], window.channels) : 0,
    });
  }

  /** Puts the first so many windows beyond the reach of `discard`. */
  seal(windows: number = this.size): void {
    this.sealed = windows;
  }

  /** Forgets a repetition that is to be recorded again: that of one gesture, or of all. */
  discard({ subject = '1', repetition, label }: { subject?: string; repetition: number; label?: string }): void {
    const { labels, subjects, repetitions } = this.table.columns;
    const stays = (index: number): boolean =>
      index < this.sealed ||
      repetitions[index] !== repetition ||
      this.subjectNames[subjects[index]] !== subject ||
      (label !== undefined && this.gestures[labels[index]] !== label);
    const kept = range(this.size).filter(stays);
    this.table.keep(kept);
    this.targetTable.keep(kept);
    this.previous = undefined;
  }

  /** What has been collected so far. Collecting may go on while the result is in use. */
  build(): Dataset {
    if (!this.input || this.size === 0) throw noWindows();
    const { targets } = this.targetTable;
    const data: Dataset = {
      input: this.input,
      size: this.size,
      gestures: [...this.gestures],
      subjectNames: [...this.subjectNames],
      ...this.table.columns,
      ...(targets && { targets }),
      ...(this.numberColumns && { numberColumns: this.numberColumns }),
      chunks: this.chunks.map((chunk, index) =>
        index === this.chunks.length - 1 ? chunk.subarray(0, this.used) : chunk,
      ),
    };
    return select(data, range(data.size));
  }

  /** Stores as much as is one unbroken signal, and gives its first frame. */
  private storeOnset([first, ...later]: Window[]): StoredFrame | undefined {
    if (!first) return undefined;
    const [stored] = this.storeFrames(first);
    const unbroken = later.every((next) => this.extend(stored, floatsOf(next), next.firstSample, next.channels));
    return unbroken ? stored : undefined;
  }

  private storeFrames(window: Window, onset?: StoredFrame): StoredFrame[] {
    const values = floatsOf(window);
    const length = window.samples * window.channels;
    const earlier = this.previous?.stream === window.stream ? [...this.previous.frames] : [];
    if (onset) earlier.push(onset);
    return range(window.context).map((position) => {
      const frame = values.subarray(position * length, (position + 1) * length);
      const firstSample = window.firstSample + position * window.step;
      const nearest = earlier.findLast((stored) => stored.firstSample <= firstSample);
      const stored =
        (nearest && this.extend(nearest, frame, firstSample, window.channels)) ?? this.append(frame, firstSample);
      earlier.push(stored);
      return stored;
    });
  }

  /** Reuses stored samples where they equal the frame's start. They differ after a filter that works per window. */
  private extend(
    stored: StoredFrame,
    frame: Float32Array,
    firstSample: number,
    channels: number,
  ): StoredFrame | undefined {
    if (stored.chunk !== this.chunks.length - 1) return undefined;
    const chunk = this.chunks[stored.chunk];
    const offset = stored.offset + (firstSample - stored.firstSample) * channels;
    const shared = Math.min(this.used - offset, frame.length);
    if (shared <= 0 || offset + frame.length > chunk.length) return undefined;
    if (Buffer.compare(bytesOf(chunk.subarray(offset, offset + shared)), bytesOf(frame.subarray(0, shared))) !== 0) {
      return undefined;
    }
    chunk.set(frame.subarray(shared), offset + shared);
    this.used = Math.max(this.used, offset + frame.length);
    return { firstSample, chunk: stored.chunk, offset };
  }

  private append(frame: Float32Array, firstSample: number): StoredFrame {
    if (this.used + frame.length > (this.chunks.at(-1)?.length ?? 0)) {
      const floats = Math.max(CHUNK_FLOATS, 16 * frame.length);
      if (this.chunks.reduce((bytes, chunk) => bytes + chunk.byteLength, 4 * floats) > this.maxBytes) {
        throw new MyographError(
          'LIMIT',
          `The training data has reached its limit of ${Math.round(this.maxBytes / 2 ** 20)} MB. Train on what there is, or use less signal.`,
        );
      }
      this.chunks.push(sharedFloats(floats));
      this.used = 0;
    }
    const stored = { firstSample, chunk: this.chunks.length - 1, offset: this.used };
    this.chunks[stored.chunk].set(frame, stored.offset);
    this.used += frame.length;
    return stored;
  }
}
