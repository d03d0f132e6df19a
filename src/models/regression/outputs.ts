// What a regression model's outputs are, and how they relate to its gestures.
import { groupBy, mean, quantile, range } from '../../base/arrays';
import { MyographError } from '../../base/errors';
import { restGestureOf } from '../../control/rest-gesture';
import type { Dataset } from '../../datasets/dataset';
import type { WindowTargets } from '../../datasets/targets';
import { type Matrix, rowOf, zeros32 } from '../../numeric/matrix';
import { MAX_OUTPUTS } from '../../signal/prediction';
import type { Model } from '../model';

/** An output of 1 is this quantile of a target's distance from rest, so that one stray value does not set the scale. */
const FULL_SHARE = 0.99;

/** The names of a regression model's outputs. Undefined for any other model. */
export function outputNamesOf({ settings: { outputs } }: Pick<Model, 'settings'>): string[] | undefined {
  return Array.isArray(outputs) && outputs.every((name) => typeof name === 'string') ? outputs : undefined;
}

/** For signal without targets: each of these gestures is an output, which is 1 while it is made. */
export function gestureTargets({ gestures, labels, size }: Dataset, names: string[]): WindowTargets {
  const values = new Float32Array(size * names.length);
  const outputs = gestures.map((gesture) => names.indexOf(gesture));
  for (let index = 0; index < size; index++) {
    if (outputs[labels[index]] >= 0) values[index * names.length + outputs[labels[index]]] = 1;
  }
  return { names, values };
}

export function targetsToLearn(data: Dataset, warn: (text: string) => void): WindowTargets {
  if (data.targets) return data.targets;
  const rest = restGestureOf(data);
  const names = data.gestures.filter((gesture) => gesture !== rest);
  const fix = 'give emg-cue its directions, or a recording its option targets (--targets)';
  if (names.length > MAX_OUTPUTS) {
    throw new MyographError('LIMIT', `${names.length} gestures are too many for an output each. Use fewer, or ${fix}.`);
  }
  warn(`The signal has no targets, so each gesture is an output of its own. For other outputs, ${fix}.`);
  return gestureTargets(data, names);
}

export interface OutputScale {
  /** Each target's value at rest, where its output is 0. */
  origin: Float32Array;
  /** How far from that its output is 1. */
  span: Float32Array;
}

/** Without rest, the origin is 0 for a target that reaches it, and the median for any other. */
export function outputScaleOf({ rows, columns, data }: Matrix, resting: number[]): OutputScale {
  const [origin, span] = [new Float32Array(columns), new Float32Array(columns)];
  for (let column = 0; column < columns; column++) {
    const values = range(rows).map((row) => data[row * columns + column]);
    const reachesZero = quantile(values, 0) <= 0 && quantile(values, 1) >= 0;
    if (resting.length > 0)
      origin[column] = quantile(
        resting.map((row) => values[row]),
        0.5,
      );
    else origin[column] = reachesZero ? 0 : quantile(values, 0.5);
    const distances = values.map((value) => Math.abs(value - origin[column])).filter(Boolean);
    span[column] = distances.length > 0 ? quantile(distances, FULL_SHARE) : 1;
  }
  return { origin, span };
}

/** [gestures, outputs]: the mean of each gesture's rows. */
export function directionsOf(outputs: Matrix, labels: number[], gestures: number): Matrix<Float32Array> {
  const directions = zeros32(gestures, outputs.columns);
  for (const [label, rows] of groupBy(labels.keys(), (row) => labels[row])) {
    rowOf(directions, label).set(range(outputs.columns).map((at) => mean(rows.map((row) => rowOf(outputs, row)[at]))));
  }
  return directions;
}
