// A within-class covariance, kept in a form that stays small and solvable with thousands of features.
import { range, sum } from '../../base/arrays';
import { evenlySpaced } from '../../datasets/sampling';
import { factorise, solveLower, solvePositiveDefinite } from '../../numeric/cholesky';
import {
  addScaled,
  addToDiagonal,
  dot,
  type Floats,
  type Matrix,
  pickRows,
  rowOf,
  zeros,
  zeros32,
} from '../../numeric/matrix';
import { DOUBLE, dotRows, gram, type Precision, SINGLE, transposed } from '../../numeric/products';

/** The covariance S (I + Fᵀ F) S, where S is the diagonal `scale` and F is `factor`. */
export interface Scatter {
  scale: Floats;
  factor: Matrix;
  /** The smaller of F Fᵀ and Fᵀ F, if it is at hand. */
  product?: Matrix;
}

export type Shrinkage = 'none' | 'ledoit-wolf';

/** Features are logarithms or standardised, so less spread than this is rounding error or a flat channel. */
const LEAST_VARIANCE = 1e-6;
const LEAST_SHRINKAGE = 1e-6;
/** A larger product is taken in single precision, as long as the shrinkage dwarfs its rounding. */
const MOST_EXACT_SIZE = 256;
const LEAST_QUICK_SHRINKAGE = 2e-3;
const STORED_FLOATS = 2 ** 19;
const LEAST_STORED_ROWS = 128;

const isWide = ({ rows, columns }: Matrix): boolean => rows < columns;
function smallerProduct(factor: Matrix, precision: Precision = DOUBLE): Matrix {
  const rows = isWide(factor) ? factor : transposed(factor);
  return gram(rows, rows, precision);
}

function columnSquares({ columns, data }: Matrix): Float64Array {
  const squares = new Float64Array(columns);
  for (let start = 0; start < data.length; start += columns) addSquares(squares, data, start, columns);
  return squares;
}

function addSquares(squares: Float64Array, data: Floats, start: number, count: number): void {
  for (let j = 0; j < count; j++) squares[j] += data[start + j] * data[start + j];
}

function multiply(data: Floats, start: number, count: number, scales: Float64Array): void {
  for (let j = 0; j < count; j++) data[start + j] *= scales[j];
}

function scaleColumns({ columns, data }: Matrix, scaleOf: (column: number) => number): void {
  const scales = Float64Array.from(range(columns), scaleOf);
  for (let start = 0; start < data.length; start += columns) multiply(data, start, columns, scales);
}

/** Ledoit and Wolf's (2004) weight for the diagonal, from standardised rows and their smaller product. */
function ledoitWolf(rows: Matrix, product: Matrix): number {
  const count = rows.rows;
  const lengths = range(count).map((row) => dot(rowOf(rows, row), rowOf(rows, row)));
  const squares = dot(product.data, product.data) / count ** 2;
  const distance = squares - (sum(lengths) / count) ** 2 / rows.columns;
  const error = (sum(lengths.map((length) => length * length)) / count - squares) / count;
  return distance > 0 ? Math.max(LEAST_SHRINKAGE, Math.min(1, error / distance)) : 1;
}

/** The covariance of `residuals`, which it takes over, shrunk towards its diagonal: well, or just enough to solve. */
export function shrunkScatter(residuals: Matrix, method: Shrinkage = 'ledoit-wolf'): Scatter {
  const deviations = columnSquares(residuals).map((total) => Math.sqrt(total / residuals.rows + LEAST_VARIANCE));
  scaleColumns(residuals, (column) => 1 / deviations[column]);
  const quick = method !== 'none' && Math.min(residuals.rows, residuals.columns) > MOST_EXACT_SIZE;
  let product = smallerProduct(residuals, quick ? SINGLE : DOUBLE);
  const shrinkage = method === 'none' ? LEAST_SHRINKAGE : ledoitWolf(residuals, product);
  if (quick && shrinkage < LEAST_QUICK_SHRINKAGE) product = smallerProduct(residuals);
  const weight = (1 - shrinkage) / (shrinkage * residuals.rows);
  scaleColumns(residuals, () => Math.sqrt(weight));
  scaleColumns(product, () => weight);
  return { scale: deviations.map((deviation) => deviation * Math.sqrt(shrinkage)), factor: residuals, product };
}

/** The covariance's inverse times each row. With fewer rows in F than features, Woodbury's identity solves in the dual. */
export function solveScatter({ scale, factor, product }: Scatter, rows: Matrix): Matrix<Float64Array> {
  const solved = { ...rows, data: new Float64Array(rows.data) };
  const system = product ?? smallerProduct(factor);
  scaleColumns(solved, (column) => 1 / scale[column]);
  if (isWide(factor)) {
    const dual = dotRows(solved, factor);
    solvePositiveDefinite(system, dual, 1);
    addScaled(solved.data, dotRows(dual, transposed(factor)).data, -1);
  } else solvePositiveDefinite(system, solved, 1);
  scaleColumns(solved, (column) => 1 / scale[column]);
  return solved;
}

/** Half of each covariance. */
export function averageScatters(first: Scatter, second: Scatter): Scatter {
  const scale = Float64Array.from(first.scale, (value, j) => Math.hypot(value, second.scale[j]) * Math.SQRT1_2);
  const factor = zeros32(first.factor.rows + second.factor.rows, scale.length);
  let offset = 0;
  for (const part of [first, second]) {
    const data = factor.data.subarray(offset, offset + part.factor.data.length);
    data.set(part.factor.data);
    scaleColumns({ ...part.factor, data }, (j) => (Math.SQRT1_2 * part.scale[j]) / scale[j]);
    offset += data.length;
  }
  return { scale, factor };
}

function factoriseNearlySingular(product: Matrix<Float64Array>): Matrix<Float64Array> {
  const largest = Math.max(...range(product.rows).map((i) => product.data[i * (product.rows + 1)]));
  addToDiagonal(product, 1e-11 * (1 + largest));
  factorise(product);
  return product;
}

/** A square factor with the same Fᵀ F. */
function squareFactor(factor: Matrix): Matrix {
  const { rows: size, data } = factoriseNearlySingular(gram(transposed(factor)));
  return { ...zeros(size, size), data: data.map((_, i) => data[(i % size) * size + Math.floor(i / size)]) };
}

function pickColumns(matrix: Matrix, columns: number[]): Matrix {
  const picked = zeros(matrix.rows, columns.length);
  for (let row = 0, to = 0; row < matrix.rows; row++) {
    for (const column of columns) picked.data[to++] = matrix.data[row * matrix.columns + column];
  }
  return picked;
}

/** F projected on `count` strong directions, which one power step from a sample of its rows finds. */
function strongestRows({ factor, product }: Scatter, count: number): Matrix {
  const sample = evenlySpaced(range(factor.rows), count);
  const directions =
    product && isWide(factor) ? pickColumns(product, sample) : dotRows(factor, pickRows(factor, sample), SINGLE);
  solveLower(factoriseNearlySingular(gram(transposed(directions))), directions);
  return dotRows(transposed(directions), transposed(factor), SINGLE);
}

/** Small enough to store: exact up to 724 features; beyond, the weak directions move to the diagonal. */
export function compactScatter(scatter: Scatter): Scatter {
  const { scale, factor } = scatter;
  const count = Math.max(LEAST_STORED_ROWS, Math.floor(STORED_FLOATS / factor.columns));
  if (factor.rows <= Math.min(count, factor.columns)) return { scale, factor };
  if (factor.columns <= count) return { scale, factor: squareFactor(factor) };
  const kept = strongestRows(scatter, count);
  const keptSquares = columnSquares(kept);
  const growth = columnSquares(factor).map((total, j) => Math.sqrt(1 + Math.max(0, total - keptSquares[j])));
  scaleColumns(kept, (column) => 1 / growth[column]);
  return { scale: growth.map((value, j) => value * scale[j]), factor: kept };
}
