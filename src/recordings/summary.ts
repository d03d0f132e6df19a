// What a file or a folder holds, as `myograph inspect` tells it.
import { MyographError } from '../base/errors';
import type { Layout } from '../signal/graph-types';
import { shortFloat } from './float-text';
import { type ListedRecording, recordingsIn, shapeOf } from './read';
import type { ReadingOptions } from './recording';

export interface RecordingSummary {
  format: string;
  files: number;
  channels: number;
  channelNames: string[];
  samples: number;
  sampleRate: number | null;
  unit: string;
  /** Samples of each label. */
  labels: Record<string, number>;
  subjects: string[];
  repetitions: number[];
  gaps: number;
  layout: Layout | null;
  /** The first rows, in `unit`. */
  head: number[][];
  /** Choices that were made for the user, and parts that were left out. */
  notes: string[];
}

export async function summaryOf(
  recordings: AsyncIterable<ListedRecording>,
  headRows: number,
  notes: string[],
): Promise<RecordingSummary> {
  const labels = new Map<string, number>();
  const [formats, subjects, repetitions] = [new Set<string>(), new Set<string>(), new Set<number>()];
  const head: number[][] = [];
  let [files, samples, gaps] = [0, 0, 0];
  let first: ListedRecording | undefined;
  for await (const recording of recordings) {
    first ??= recording;
    if (shapeOf(recording) !== shapeOf(first)) {
      const problem = `${recording.path} has ${shapeOf(recording)}, but ${first.path} has ${shapeOf(first)}`;
      throw new MyographError('MISMATCH', `${problem}. Keep recordings of one kind in a folder.`);
    }
    files++;
    formats.add(recording.format);
    const channels = recording.channelNames.length;
    let next: number | undefined;
    for await (const { values, firstSample, label, subject, repetition } of recording.stretches()) {
      const count = values.length / channels;
      samples += count;
      if (next !== undefined && firstSample > next) gaps++;
      next = firstSample + count;
      if (label !== undefined) labels.set(label, (labels.get(label) ?? 0) + count);
      if (subject !== undefined) subjects.add(subject);
      if (repetition !== undefined) repetitions.add(repetition);
      for (let at = 0; at < values.length && head.length < headRows; at += channels) {
        head.push(Array.from(values.subarray(at, at + channels), shortFloat));
      }
    }
  }
  const { channelNames, sampleRate, unit, layout } = first as ListedRecording;
  return {
    format: [...formats].join(', '),
    files,
    channels: channelNames.length,
    channelNames,
    samples,
    sampleRate: sampleRate ?? null,
    unit,
    labels: Object.fromEntries(labels),
    subjects: [...subjects],
    repetitions: [...repetitions].sort((a, b) => a - b),
    gaps,
    layout: layout ?? null,
    head,
    notes,
  };
}

/** Reads everything, so that a fault anywhere is found. */
export function inspectRecording(path: string, options: ReadingOptions = {}, headRows = 0): Promise<RecordingSummary> {
  const notes: string[] = [];
  return summaryOf(recordingsIn([path], { options, notify: (text) => notes.push(text) }), headRows, notes);
}
