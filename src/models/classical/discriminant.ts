// Linear discriminant analysis: class means and one shared, shrunk covariance.
import { groupBy, range } from '../../base/arrays';
import { evenlySpaced } from '../../datasets/sampling';
import { addScaled, dot, type Matrix, pickRows, rowOf, zeros } from '../../numeric/matrix';
import type { Scorer } from './calibration';
import type { Examples } from './examples';
import { type Linear, scoreRows } from './linear';
import { type Scatter, type Shrinkage, shrunkScatter, solveScatter } from './scatter';

/** The covariance comes from this many rows, or from more while they fit in `SCATTER_FLOATS`. That bounds the solve. */
const SCATTER_ROWS = 2500;
const SCATTER_FLOATS = 2 ** 23;

export interface ClassStatistics {
  /** [classes, features] */
  means: Matrix;
  scatter: Scatter;
}

export function classStatistics(
  { features, labels, classes, room = 1 }: Examples,
  rows: number[],
  shrinkage?: Shrinkage,
): ClassStatistics {
  const means = zeros(classes, features.columns);
  for (const [label, own] of groupBy(rows, (row) => labels[row])) {
    for (const row of own) addScaled(rowOf(means, label), rowOf(features, row), 1 / own.length);
  }
  const sample = evenlySpaced(rows, Math.max(SCATTER_ROWS, Math.floor((room * SCATTER_FLOATS) / features.columns)));
  const residuals = pickRows(features, sample);
  for (const [place, row] of sample.entries()) addScaled(rowOf(residuals, place), rowOf(means, labels[row]), -1);
  return { means, scatter: shrunkScatter(residuals, shrinkage) };
}

export interface Discriminant extends ClassStatistics, Linear, Scorer {}

/** Classes are equally likely: how long a gesture was recorded says nothing of how often it is used. */
export function discriminant({ means, scatter }: ClassStatistics): Discriminant {
  const weights = solveScatter(scatter, means);
  const bias = Float64Array.from(range(means.rows), (label) => -dot(rowOf(weights, label), rowOf(means, label)) / 2);
  return { means, scatter, weights, bias, score: (features) => scoreRows({ weights, bias }, features) };
}
