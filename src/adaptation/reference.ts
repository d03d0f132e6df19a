// What each gesture looked like to a model, for unlabelled signal to be compared with.
import { groupBy, range } from '../base/arrays';
import { keptMixture } from '../models/kept-mixture';
import type { Model } from '../models/model';
import { factorise, solveLower } from '../numeric/cholesky';
import { addScaled, type Matrix, rowOf, zeros } from '../numeric/matrix';
import { gram, transposed } from '../numeric/products';
import { PatternSpace } from './patterns';

export const PATTERN_SECONDS = 0.25;
const PATTERNS = 900;
const LEAST_PATTERNS_A_GESTURE = 20;
/** Another wearing varies in ways that the calibration did not, so its covariance is only partly trusted. */
const SHRINKAGE = 0.3;
/** In log amplitude: how much stronger or weaker a gesture may be made. */
const EFFORT_DEVIATION = 0.3;
const LEAST_VARIANCE = 1e-4;

export interface Reference {
  /** Whose gestures these are. A stranger is less like the average of others than anyone is like themselves. */
  of: 'wearer' | 'others';
  space: PatternSpace;
  /** [gestures, features] */
  means: Matrix<Float64Array>;
  /** Of a gesture's patterns around its mean. */
  covariance: Matrix<Float64Array>;
  /** [channels, channels], over all gestures. */
  correlations: Float64Array;
  /** How long a calibrated gesture was held. */
  holdSeconds: number;
}

export function meanRow(matrix: Matrix, rows: number[] = range(matrix.rows)): Float64Array {
  const total = new Float64Array(matrix.columns);
  for (const row of rows) addScaled(total, rowOf(matrix, row), 1 / rows.length);
  return total;
}

/** Takes each group's mean out of its rows, and returns the means. */
function centreGroups(matrix: Matrix, groups: number[][]): Float64Array[] {
  return groups.map((rows) => {
    const centre = meanRow(matrix, rows);
    for (const row of rows) addScaled(rowOf(matrix, row), centre, -1);
    return centre;
  });
}

/** The model must keep signal. */
export function referenceOf(model: Model): Reference {
  const { input, gestures } = model;
  const held = groupBy(model.kept?.calibration.stretches ?? [], ({ gesture }) => gesture);
  const holdSamples = Math.min(...[...held.values()].map((own) => Math.max(...own.map(({ samples }) => samples))));
  const samples = Math.ceil(Math.min(PATTERN_SECONDS * input.sampleRate, holdSamples / 3));
  const space = new PatternSpace(input, samples);
  const each = Math.max(LEAST_PATTERNS_A_GESTURE, Math.floor(PATTERNS / gestures.length));
  // New signal is matched by its holds, so it is compared with holds alone.
  const kept = model.kept && { ...model.kept, onsets: undefined };
  const data = keptMixture({ ...model, kept, input: { ...input, samples, context: 1 } }, [], each);
  const rows = range(data.size);
  const residuals = zeros(data.size, space.width);
  const correlations = new Float64Array(input.channels ** 2);
  for (const [chunk, own] of groupBy(rows, (row) => data.frames[2 * row])) {
    const starts = own.map((row) => data.frames[2 * row + 1] / input.channels);
    const measured = space.measure(data.chunks[chunk], starts);
    for (const [place, row] of own.entries()) rowOf(residuals, row).set(rowOf(measured.patterns, place));
    addScaled(correlations, measured.correlations, own.length / data.size);
  }
  const means = zeros(gestures.length, space.width);
  const byGesture = range(gestures.length).map((label) => rows.filter((row) => data.labels[row] === label));
  for (const [label, centre] of centreGroups(residuals, byGesture).entries()) rowOf(means, label).set(centre);
  // What all gestures of one person or wearing share is found anew for each signal, so it is no part of their spread.
  centreGroups(residuals, [...groupBy(rows, (row) => `${data.frames[2 * row]}/${data.subjects[row]}`).values()]);
  const covariance = gram(transposed(residuals));
  for (let i = 0; i < covariance.data.length; i++) covariance.data[i] /= data.size;
  const several = data.subjectNames.length > 1 && !model.kept?.sessions.length;
  return {
    of: several ? 'others' : 'wearer',
    space,
    means,
    covariance,
    correlations,
    holdSeconds: holdSamples / input.sampleRate,
  };
}

/**
 * Gives patterns in units in which a gesture varies alike in all directions. The features of the channels in `without`
 * become zero, so that they count neither for nor against a gesture. `rough` ignores how features covary.
 */
export function whitenerOf(
  { covariance, space }: Reference,
  without: readonly number[],
  rough: boolean,
): (patterns: Matrix) => Matrix<Float64Array> {
  const { width, input } = space;
  const lost = space.features.map(({ first, second = first }) => without.includes(first) || without.includes(second));
  const factor = zeros(width, width);
  for (let i = 0; i < width; i++) {
    for (let j = rough ? i : 0; j <= i; j++) {
      if (i !== j && (lost[i] || lost[j])) continue;
      const value = covariance.data[i * width + j];
      const effort = i < input.channels ? EFFORT_DEVIATION ** 2 : 0;
      factor.data[i * width + j] = effort + (i === j ? value + LEAST_VARIANCE : (1 - SHRINKAGE) * value);
    }
  }
  const deviations = range(width).map((i) => Math.sqrt(factor.data[i * (width + 1)]));
  if (!rough) factorise(factor);
  return (patterns) => {
    const whitened = {
      ...patterns,
      data: Float64Array.from(patterns.data, (value, i) => (lost[i % width] ? 0 : value)),
    };
    if (rough) for (let i = 0; i < whitened.data.length; i++) whitened.data[i] /= deviations[i % width];
    else solveLower(factor, whitened);
    return whitened;
  };
}
