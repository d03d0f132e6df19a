// The table that a classical model learns from: a row of features a window, within a bounded size.

import type { Dataset } from '../../datasets/dataset';
import { balancedSample } from '../../datasets/sampling';
import { type Floats, type Matrix, zeros32 } from '../../numeric/matrix';
import type { FitContext } from '../model';

/** 128 MB of features. */
const MAX_FLOATS = 2 ** 25;

export interface Examples {
  data: Dataset;
  /** The window of `data` and the label of each row. */
  windows: number[];
  labels: number[];
  classes: number;
  /** How many times the usual memory the fit may take. */
  room?: number;
  features: Matrix<Float32Array>;
}

/** Says how far one step of a fit has come, from 0 to 1. */
export type Report = (fraction: number) => void;

export function phaseOf(context: FitContext, phase: string, start: number, end: number): Report {
  return (fraction) => context.progress({ phase, fraction: start + fraction * (end - start) });
}

/** An empty table. It leaves windows out evenly, and says so, when they would not fit. */
export function planExamples(
  data: Dataset,
  width: number,
  context: FitContext,
  maxWindows = Infinity,
  room = 1,
): Examples {
  const classes = data.gestures.length;
  const windows = balancedSample(
    data,
    Math.max(classes, Math.min(maxWindows, Math.floor((room * MAX_FLOATS) / width))),
  );
  if (windows.length < data.size) {
    context.warn(`To bound its memory, this model learns from at most ${windows.length} evenly spaced windows.`);
  }
  const labels = windows.map((index) => data.labels[index]);
  return { data, windows, labels, classes, room, features: zeros32(windows.length, width) };
}

export function fillExamples(
  { windows, features }: Examples,
  extract: (index: number, row: number) => Floats,
  report: Report,
): void {
  for (const [row, index] of windows.entries()) {
    features.data.set(extract(index, row), row * features.columns);
    report(row / windows.length);
  }
}
