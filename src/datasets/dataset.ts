// Labelled windows for training, in columns, so that workers share them without a copy.
import { naturalOrder, range } from '../base/arrays';
import type { Graph, Layout } from '../signal/graph-types';
import type { StageDescription, Window } from '../signal/signal';
import { pickTargets, type WindowTargets } from './targets';

/** The windows that a model takes, and how they were made. */
export interface ModelInput {
  channels: number;
  samples: number;
  context: number;
  sampleRate: number;
  unit: string;
  stages: StageDescription[];
  layout?: Layout;
  graph?: Graph;
}

/** Windows are in the order in which they were recorded. Each column has one entry a window. */
export interface Dataset {
  input: ModelInput;
  size: number;
  /** The names that `labels` and `subjects` index. Every gesture occurs. */
  gestures: string[];
  subjectNames: string[];
  labels: Int32Array;
  subjects: Int32Array;
  repetitions: Int32Array;
  /** One number for each unbroken run of windows with the same label and repetition. */
  contractions: Int32Array;
  /** Samples, kept once however much the windows overlap. */
  chunks: Float32Array[];
  /** [size, context, 2]: the chunk and the offset at which each window of a context starts. */
  frames: Int32Array;
  /** At a contraction's first window: how many samples of its onset are stored just before it. See onsets.ts. */
  onsets?: Int32Array;
  targets?: WindowTargets;
  /** The windows are of several people, though `subjects` counts them as one. It is not stored. */
  pooled?: boolean;
  /** Of the first window. It serves only the advice on a mismatch, and is not stored. */
  numberColumns?: Window['numberColumns'];
}

export type WindowColumns = Pick<Dataset, 'labels' | 'subjects' | 'repetitions' | 'contractions' | 'frames' | 'onsets'>;

/** A read-only view of one window of a context: [samples, channels]. */
export function frameOf(data: Dataset, index: number, position = 0): Float32Array {
  const { context, samples, channels } = data.input;
  const at = 2 * (index * context + position);
  const offset = data.frames[at + 1];
  return data.chunks[data.frames[at]].subarray(offset, offset + samples * channels);
}

/** Read-only: [context, samples, channels], as a live window's data. */
export function windowOf(data: Dataset, index: number): Float32Array {
  const { context, samples, channels } = data.input;
  if (context === 1) return frameOf(data, index);
  const values = new Float32Array(context * samples * channels);
  for (let position = 0; position < context; position++) {
    values.set(frameOf(data, index, position), position * samples * channels);
  }
  return values;
}

function pickRows(column: Int32Array, indices: readonly number[], width = 1): Int32Array {
  const picked = new Int32Array(indices.length * width);
  for (let row = 0, to = 0; row < indices.length; row++) {
    for (let at = 0; at < width; at++) picked[to++] = column[indices[row] * width + at];
  }
  return picked;
}

export function pickWindows(columns: WindowColumns, context: number, indices: readonly number[]): WindowColumns {
  return {
    labels: pickRows(columns.labels, indices),
    subjects: pickRows(columns.subjects, indices),
    repetitions: pickRows(columns.repetitions, indices),
    contractions: pickRows(columns.contractions, indices),
    frames: pickRows(columns.frames, indices, 2 * context),
    ...(columns.onsets && { onsets: pickRows(columns.onsets, indices) }),
  };
}

/** How often each number below `limit` occurs among every `stride`-th of the values. */
export function tallyOf(values: Int32Array, limit: number, stride = 1): Int32Array {
  const tally = new Int32Array(limit);
  for (let i = 0; i < values.length; i += stride) tally[values[i]]++;
  return tally;
}

/** The windows at `indices`, sharing their samples. Gestures that no longer occur are left out, so labels may shift. */
export function select(data: Dataset, indices: readonly number[]): Dataset {
  const columns = pickWindows(data, data.input.context, indices);
  const { labels, frames } = columns;
  const windowsOf = tallyOf(labels, data.gestures.length);
  const gestures = data.gestures.filter((_, label) => windowsOf[label] > 0).sort(naturalOrder);
  const newLabel = data.gestures.map((gesture) => gestures.indexOf(gesture));
  for (let i = 0; i < labels.length; i++) labels[i] = newLabel[labels[i]];
  // Samples that no window uses would still be sent to a remote worker.
  const framesIn = tallyOf(frames, data.chunks.length, 2);
  const chunks = data.chunks.map((chunk, index) => (framesIn[index] > 0 ? chunk : new Float32Array()));
  const targets = data.targets && { targets: pickTargets(data.targets, indices) };
  return { ...data, ...columns, ...targets, chunks, size: indices.length, gestures };
}

export function indicesWhere(data: Dataset, wanted: (index: number) => boolean): number[] {
  return range(data.size).filter(wanted);
}
