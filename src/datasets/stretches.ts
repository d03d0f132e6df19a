// A bounded part of a dataset's signal, in unbroken stretches from which its windows can be cut again.

import { groupBy, range, sum } from '../base/arrays';
import { sharedFloats } from '../base/shared-arrays';
import type { Dataset, ModelInput } from './dataset';
import { evenlySpaced } from './sampling';

/** Part of one contraction. */
export interface Stretch {
  gesture: string;
  subject: string;
  repetition: number;
  samples: number;
}

export interface Stretches {
  /** Samples from one window's start to the next. Windows that were filtered one by one lie end to end. */
  step: number;
  stretches: Stretch[];
  /** [samples, channels]: the stretches one after another. */
  values: Float32Array;
}

/** 16 MB. Many gestures on many channels get up to `MOST_FLOATS`, so that each keeps a few stretches. */
export const USUAL_FLOATS = 2 ** 22;
const MOST_FLOATS = 2 ** 24;
const LEAST_STRETCHES = 3;
const MOST_SECONDS = 600;
const SHORTEST_SECONDS = 0.6;

/** Stored samples that successive windows cover. */
interface Run {
  window: number;
  chunk: number;
  offset: number;
  samples: number;
}

const lengthsOf = (runs: Run[]): number[] => runs.map(({ samples }) => samples);
const spanOf = ({ samples, context }: ModelInput, step: number): number => samples + (context - 1) * step;

/** The commonest distance between the stored starts of neighbouring windows. */
function storedStep({ input: { channels, samples, context }, frames }: Dataset): number {
  const pairs = range(frames.length / 2 - 1).filter((frame) => context === 1 || frame % context === 0);
  const steps = pairs.map((frame) => (frames[2 * frame + 3] - frames[2 * frame + 1]) / channels);
  const alike = [...groupBy(steps, (step) => step)].filter(([step]) => step > 0 && step <= samples);
  return alike.sort(([, a], [, b]) => b.length - a.length)[0]?.[0] ?? samples;
}

function runsOf(data: Dataset, step: number): Run[] {
  const { channels, context } = data.input;
  const span = spanOf(data.input, step);
  const runs: Run[] = [];
  for (let window = 0; window < data.size; window++) {
    const frames = data.frames.subarray(2 * context * window, 2 * context * (window + 1));
    const [chunk, offset] = frames;
    if (!frames.every((value, at) => value === (at % 2 ? offset + (at >> 1) * step * channels : chunk))) continue;
    const last = runs.at(-1);
    const sameRun = last?.chunk === chunk && data.contractions[last.window] === data.contractions[window];
    const start = sameRun ? (offset - last.offset) / channels : -1;
    if (last && start >= 0 && start <= last.samples) last.samples = Math.max(last.samples, start + span);
    else runs.push({ window, chunk, offset, samples: span });
  }
  return runs;
}

/** Shares `budget` equally among things of these sizes. What a small one cannot use goes to the rest. */
function sharesOf(sizes: number[], budget: number): number[] {
  const shares = [...sizes];
  let left = budget;
  for (const [done, index] of range(sizes.length)
    .sort((a, b) => sizes[a] - sizes[b])
    .entries()) {
    shares[index] = Math.min(sizes[index], Math.floor(left / (sizes.length - done)));
    left -= shares[index];
  }
  return shares;
}

/** The middle of as many contractions as the limit allows, with equal room for each gesture. Undefined if one has none. */
export function stretchesOf(data: Dataset, usualFloats: number = USUAL_FLOATS): Stretches | undefined {
  const { channels, sampleRate } = data.input;
  const step = storedStep(data);
  const span = spanOf(data.input, step);
  const shortest = span + step * Math.max(0, Math.ceil((SHORTEST_SECONDS * sampleRate - span) / step));
  const needed = Math.min(data.gestures.length * LEAST_STRETCHES * shortest, MOST_FLOATS / channels);
  const budget = Math.max(needed, Math.min(usualFloats / channels, MOST_SECONDS * sampleRate));

  const gestures = [...groupBy(runsOf(data, step), ({ window }) => data.labels[window]).values()];
  const totals = gestures.map((runs) => sum(lengthsOf(runs)));
  const room = sharesOf(totals, budget);
  if (gestures.length < data.gestures.length || room.some((samples) => samples < span)) return undefined;
  const kept = gestures.flatMap((all, gesture) => {
    const count = Math.max(1, Math.floor(room[gesture] / Math.min(shortest, Math.max(...lengthsOf(all)))));
    const runs = room[gesture] === totals[gesture] ? all : evenlySpaced(all, count);
    return sharesOf(lengthsOf(runs), room[gesture]).map((share, place): Run => {
      const run = runs[place];
      const samples = share - ((share - span) % step);
      return { ...run, samples, offset: run.offset + step * Math.floor((run.samples - samples) / step / 2) * channels };
    });
  });
  return joinedRuns(data, kept, step);
}

/** Copies the runs out, in the order in which they were recorded. */
export function joinedRuns(data: Dataset, runs: Run[], step: number): Stretches {
  const { channels } = data.input;
  const values = sharedFloats(sum(lengthsOf(runs)) * channels);
  let at = 0;
  const stretches = runs
    .toSorted((a, b) => a.window - b.window)
    .map(({ window, chunk, offset, samples }): Stretch => {
      values.set(data.chunks[chunk].subarray(offset, offset + samples * channels), at);
      at += samples * channels;
      const [gesture, subject] = [data.gestures[data.labels[window]], data.subjectNames[data.subjects[window]]];
      return { gesture, subject, repetition: data.repetitions[window], samples };
    });
  return { step, stretches, values };
}

/** The windows in the stretches, sharing their samples. Each part is a chunk, and each stretch a contraction. */
export function windowsIn(parts: Stretches[], input: ModelInput, gestures: string[]): Dataset {
  const { channels, context } = input;
  const subjectNames = [...new Set(parts.flatMap(({ stretches }) => stretches.map(({ subject }) => subject)))];
  const [labels, subjects, repetitions, contractions, frames]: number[][] = [[], [], [], [], []];
  let contraction = 0;
  for (const [chunk, { step, stretches }] of parts.entries()) {
    let first = 0;
    for (const { gesture, subject, repetition, samples } of stretches) {
      contraction++;
      for (let start = 0; start + spanOf(input, step) <= samples; start += step) {
        labels.push(gestures.indexOf(gesture));
        subjects.push(subjectNames.indexOf(subject));
        repetitions.push(repetition);
        contractions.push(contraction);
        for (let frame = 0; frame < context; frame++) frames.push(chunk, (first + start + frame * step) * channels);
      }
      first += samples;
    }
  }
  return {
    input,
    size: labels.length,
    gestures,
    subjectNames,
    labels: Int32Array.from(labels),
    subjects: Int32Array.from(subjects),
    repetitions: Int32Array.from(repetitions),
    contractions: Int32Array.from(contractions),
    chunks: parts.map(({ values }) => values),
    frames: Int32Array.from(frames),
  };
}
