// Kernel ridge regression on a subset of centres (Nyström's method), with the exponential kernel exp(-distance / width).
import { solvePositiveDefinite } from './cholesky';
import { addScaled, addToDiagonal, dot, type Matrix, rowOf, zeros } from './matrix';
import { dotRows, gram, transposed } from './products';

/** Rows whose kernel values are in memory at once. */
const BATCH_ROWS = 2048;
/** Keeps the system solvable when two centres are the same. */
const JITTER = 1e-6;

export interface Kernel {
  /** [centres, features] */
  centres: Matrix;
  width: number;
}

const squaredLengths = (matrix: Matrix): Float64Array =>
  Float64Array.from({ length: matrix.rows }, (_, row) => dot(rowOf(matrix, row), rowOf(matrix, row)));

/** Euclidean: [rows of `from`, rows of `to`]. */
function distancesBetween(from: Matrix, to: Matrix): Matrix<Float64Array> {
  const distances = dotRows(from, to);
  const [ofFrom, ofTo] = [from, to].map(squaredLengths);
  const { data } = distances;
  for (let i = 0, at = 0; i < from.rows; i++) {
    for (let j = 0; j < to.rows; j++, at++) data[at] = Math.sqrt(Math.max(0, ofFrom[i] + ofTo[j] - 2 * data[at]));
  }
  return distances;
}

function kernelValues({ centres, width }: Kernel, points: Matrix): Matrix<Float64Array> {
  const values = distancesBetween(centres, points);
  for (let at = 0; at < values.data.length; at++) values.data[at] = Math.exp(-values.data[at] / width);
  return values;
}

function rowsOf({ rows, columns, data }: Matrix, from: number, count: number): Matrix {
  const to = Math.min(rows, from + count);
  return { rows: to - from, columns, data: data.subarray(from * columns, to * columns) };
}

/**
 * The weights W, [outputs, centres], that minimise |K Wᵀ - Y|² + ridge tr(W C Wᵀ), where K is the kernel between the
 * points and the centres, and C that among the centres. There is no intercept, so far from every centre it gives 0.
 */
export function fitKernelRidge(
  kernel: Kernel,
  points: Matrix,
  targets: Matrix,
  ridge: number,
  report?: (fraction: number) => void,
): Matrix<Float64Array> {
  const system = kernelValues(kernel, kernel.centres);
  for (let at = 0; at < system.data.length; at++) system.data[at] *= ridge;
  addToDiagonal(system, JITTER);
  const weights = zeros(targets.columns, kernel.centres.rows);
  for (let from = 0; from < points.rows; from += BATCH_ROWS) {
    report?.(from / points.rows);
    const values = kernelValues(kernel, rowsOf(points, from, BATCH_ROWS));
    addScaled(system.data, gram(values).data, 1);
    addScaled(weights.data, dotRows(transposed(rowsOf(targets, from, BATCH_ROWS)), values).data, 1);
  }
  solvePositiveDefinite(system, weights);
  return weights;
}

/** The estimates for one point. */
export function applyKernelRidge(
  { centres: { rows, columns, data }, width }: Kernel,
  weights: Matrix,
  point: Float32Array,
): number[] {
  const values = new Float64Array(rows);
  for (let centre = 0, at = 0; centre < rows; centre++) {
    let squared = 0;
    for (let j = 0; j < columns; j++, at++) squared += (point[j] - data[at]) * (point[j] - data[at]);
    values[centre] = Math.exp(-Math.sqrt(squared) / width);
  }
  return Array.from({ length: weights.rows }, (_, output) => dot(rowOf(weights, output), values));
}
