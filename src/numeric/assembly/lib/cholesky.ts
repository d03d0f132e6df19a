// Cholesky's factorisation and its substitutions, in float64. `work` holds 4 x BLOCK floats, and 3 more rows may be read.
import { addScaled, at, dotRows, get, put } from './double';

/** Rows that stay in the cache while the factor passes by. */
const BLOCK: i32 = 32;

/** Replaces each of `count` rows x by L⁻¹ x. Rows of L itself, from `own` on, end with their diagonal. */
function substitute(lower: usize, size: i32, rows: usize, count: i32, own: i32, work: usize): void {
  const columns = min(size, own + count);
  for (let start = 0; start < columns; start += 4) {
    dotRows(rows, at(lower, start * size), work, count, 4, start, size, false);
    for (let j = start; j < min(columns, start + 4); j++) {
      const factor = at(lower, j * size);
      for (let i = max(0, j - own); i < count; i++) {
        const row = at(rows, i * size);
        let value = get(row, j) - get(work, 4 * i + j - start);
        for (let k = start; k < j; k++) value -= get(row, k) * get(factor, k);
        put(row, j, own + i === j ? sqrt<f64>(value) : value / get(factor, j));
      }
    }
  }
}

/** Overwrites a matrix with the L of L Lᵀ = matrix + ridge I. */
export function factorise(matrix: usize, size: i32, ridge: f64, work: usize): void {
  for (let i = 0; i < size; i++) {
    put(matrix, i * (size + 1), get(matrix, i * (size + 1)) + ridge);
    memory.fill(at(matrix, i * (size + 1) + 1), 0, at(0, size - 1 - i));
  }
  for (let i = 0; i < size; i += BLOCK) substitute(matrix, size, at(matrix, i * size), min(BLOCK, size - i), i, work);
}

export function solveLower(lower: usize, size: i32, rows: usize, count: i32, work: usize): void {
  for (let i = 0; i < count; i += BLOCK) substitute(lower, size, at(rows, i * size), min(BLOCK, count - i), size, work);
}

/** Replaces each row x by L⁻ᵀ x. */
export function solveUpper(lower: usize, size: i32, rows: usize, count: i32): void {
  for (let j = size - 1; j >= 0; j--) {
    const factor = at(lower, j * size);
    for (let i = 0; i < count; i++) {
      const row = at(rows, i * size);
      put(row, j, get(row, j) / get(factor, j));
      addScaled(row, factor, -get(row, j), j);
    }
  }
}
