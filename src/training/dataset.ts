// Labelled windows for training, in columns, so that workers share them without a copy.
import { naturalOrder, range } from '../base/arrays';
import type { Graph, Layout } from '../graph/types';
import type { StageDescription } from '../signal/signal';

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
}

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

/** The windows at `indices`, sharing their samples. Gestures that no longer occur are left out, so labels may shift. */
export function select(data: Dataset, indices: readonly number[]): Dataset {
  const pick = (column: Int32Array): Int32Array => Int32Array.from(indices, (index) => column[index]);
  const oldLabels = pick(data.labels);
  const gestures = [...new Set(oldLabels)].map((label) => data.gestures[label]).sort(naturalOrder);
  const newLabel = data.gestures.map((gesture) => gestures.indexOf(gesture));
  const width = 2 * data.input.context;
  const frames = new Int32Array(indices.length * width);
  for (let i = 0; i < frames.length; i++) frames[i] = data.frames[indices[Math.floor(i / width)] * width + (i % width)];
  // Samples that no window uses would still be sent to a remote worker.
  const used = new Set(frames.filter((_, at) => at % 2 === 0));
  return {
    ...data,
    chunks: data.chunks.map((chunk, index) => (used.has(index) ? chunk : new Float32Array())),
    size: indices.length,
    gestures,
    labels: oldLabels.map((label) => newLabel[label]),
    subjects: pick(data.subjects),
    repetitions: pick(data.repetitions),
    contractions: pick(data.contractions),
    frames,
  };
}

export function indicesWhere(data: Dataset, wanted: (index: number) => boolean): number[] {
  return range(data.size).filter(wanted);
}
