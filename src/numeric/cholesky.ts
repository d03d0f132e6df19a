// Solves positive definite systems by Cholesky's factorisation.
import { addScaled, dot, dotRows, type Matrix, type Operand, rowOf } from './matrix';

const PANEL = 64;

/** Overwrites a positive definite matrix with the lower triangular L of L Lᵀ. */
export function factorise(matrix: Matrix<Float64Array>): void {
  const { rows: size, data } = matrix;
  for (let start = 0; start < size; start += PANEL) {
    const width = Math.min(PANEL, size - start);
    const done: Operand = { rows: size - start, columns: start, data: data.subarray(start * size), rowStride: size };
    const known = dotRows(done, { ...done, rows: width }).data;
    for (let i = start; i < size; i++) {
      const end = Math.min(i + 1, start + width);
      for (let j = start; j < end; j++) {
        let value = data[i * size + j] - known[(i - start) * width + j - start];
        for (let k = start; k < j; k++) value -= data[i * size + k] * data[j * size + k];
        data[i * size + j] = i === j ? Math.sqrt(value) : value / data[j * size + j];
      }
    }
  }
  for (let i = 0; i < size; i++) data.fill(0, i * size + i + 1, (i + 1) * size);
}

/** Replaces each row x of `rows` by L⁻¹ x. */
export function solveLower(lower: Matrix<Float64Array>, rows: Matrix<Float64Array>): void {
  for (let i = 0; i < lower.rows; i++) {
    const before = rowOf(lower, i).subarray(0, i);
    for (let row = 0; row < rows.rows; row++) {
      const x = rowOf(rows, row);
      x[i] = (x[i] - dot(before, x)) / lower.data[i * (lower.rows + 1)];
    }
  }
}

/** Replaces each row x of `rows` by A⁻¹ x, and `matrix` by its factor. */
export function solvePositiveDefinite(matrix: Matrix<Float64Array>, rows: Matrix<Float64Array>): void {
  factorise(matrix);
  solveLower(matrix, rows);
  for (let i = matrix.rows - 1; i >= 0; i--) {
    const before = rowOf(matrix, i).subarray(0, i);
    for (let row = 0; row < rows.rows; row++) {
      const x = rowOf(rows, row);
      x[i] /= matrix.data[i * (matrix.rows + 1)];
      addScaled(x, before, -x[i]);
    }
  }
}
