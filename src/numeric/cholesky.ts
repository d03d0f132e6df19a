// Solves positive definite systems by Cholesky's factorisation.
import { type KernelScratch, kernelsWithRoom } from './kernels';
import type { Matrix } from './matrix';

/** The kernels' `work`, at address 0. */
const WORK_FLOATS = 128;
const MATRIX_ADDRESS = 8 * WORK_FLOATS;

/** Copies a square matrix to the scratch space, and after it some rows of its width. */
function lend({ rows: size, data }: Matrix, rows?: Matrix): KernelScratch & { rowsAt: number } {
  const rowsAt = WORK_FLOATS + size * size;
  const scratch = kernelsWithRoom(8 * (rowsAt + ((rows?.rows ?? 0) + 3) * size));
  scratch.heap.set(data, WORK_FLOATS);
  if (rows) scratch.heap.set(rows.data, rowsAt);
  return { ...scratch, rowsAt };
}

/** Overwrites a positive definite matrix with the lower triangular L of L Lᵀ. */
export function factorise(matrix: Matrix<Float64Array>): void {
  const { kernels, heap, rowsAt } = lend(matrix);
  kernels.factorise(MATRIX_ADDRESS, matrix.rows, 0, 0);
  matrix.data.set(heap.subarray(WORK_FLOATS, rowsAt));
}

/** Replaces each row x of `rows` by L⁻¹ x. */
export function solveLower(lower: Matrix<Float64Array>, rows: Matrix): void {
  const { kernels, heap, rowsAt } = lend(lower, rows);
  kernels.solveLower(MATRIX_ADDRESS, lower.rows, 8 * rowsAt, rows.rows, 0);
  rows.data.set(heap.subarray(rowsAt, rowsAt + rows.data.length));
}

/** Replaces each row x of `rows` by (matrix + ridge I)⁻¹ x. */
export function solvePositiveDefinite(matrix: Matrix, rows: Matrix<Float64Array>, ridge = 0): void {
  const { kernels, heap, rowsAt } = lend(matrix, rows);
  kernels.factorise(MATRIX_ADDRESS, matrix.rows, ridge, 0);
  kernels.solveLower(MATRIX_ADDRESS, matrix.rows, 8 * rowsAt, rows.rows, 0);
  kernels.solveUpper(MATRIX_ADDRESS, matrix.rows, 8 * rowsAt, rows.rows);
  rows.data.set(heap.subarray(rowsAt, rowsAt + rows.data.length));
}
