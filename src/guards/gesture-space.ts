// Each gesture's mean under one shrunk covariance, for Mahalanobis distances.
import { groupBy, range } from '../base/arrays';
import { factorise, solveLower } from '../numeric/cholesky';
import { addScaled, type Matrix, pickRows, rowOf } from '../numeric/matrix';
import { gram, transposed } from '../numeric/products';

const LEAST_VARIANCE = 1e-4;
const SHRINKAGE = 0.3;

export function squaredDistance(a: Float64Array, b: Float64Array): number {
  let total = 0;
  for (let i = 0; i < a.length; i++) total += (a[i] - b[i]) ** 2;
  return total;
}

export class GestureSpace {
  private readonly lower: Matrix<Float64Array>;
  /** By label, whitened. */
  readonly means = new Map<number, Float64Array>();

  /** `room` holds as many floats as the table, and spares an allocation. */
  constructor(table: Matrix, labels: number[], rows: number[], room?: Float32Array) {
    const residuals = pickRows(table, rows, room);
    for (const [label, places] of groupBy(range(rows.length), (place) => labels[rows[place]])) {
      const centre = new Float64Array(table.columns);
      for (const place of places) addScaled(centre, rowOf(residuals, place), 1 / places.length);
      for (const place of places) addScaled(rowOf(residuals, place), centre, -1);
      this.means.set(label, centre);
    }
    this.lower = gram(transposed(residuals));
    const { data, columns } = this.lower;
    for (let at = 0; at < data.length; at++) {
      data[at] =
        at % (columns + 1) ? ((1 - SHRINKAGE) * data[at]) / rows.length : data[at] / rows.length + LEAST_VARIANCE;
    }
    factorise(this.lower);
    for (const [label, centre] of this.means) this.means.set(label, this.whiten(centre));
  }

  /** Into the space in which distances are plain ones. `data` spares an allocation. */
  whiten(features: ArrayLike<number>, data = new Float64Array(features.length)): Float64Array {
    data.set(features);
    solveLower(this.lower, { rows: 1, columns: data.length, data });
    return data;
  }
}
