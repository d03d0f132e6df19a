// The sum of shifted inverses of a tridiagonal matrix T, which ../../logarithm.ts takes for its logarithm.
//
// Below the diagonal of such an inverse, each row is the one before times a ratio. So a table of ratios and diagonal
// entries says all. It has a row for each row of T, with a cell of 16 bytes for each two terms.
import { widened } from './double';
import { at, madd } from './simd';

/** Added to what decays, which would otherwise reach the slow subnormal numbers. */
const TINY: f32 = 1e-20;

// @inline
function twice(array: usize, index: i32): v128 {
  return f64x2.splat(load<f32>(at(array, index)));
}

/** Fills each cell with the inverses of two pivots, in float64. The row after the table holds zeros. */
function invertPivots(size: i32, diagonal: usize, beside: usize, shifts: usize, count: i32, table: usize): void {
  const rowBytes = at(0, 2 * count);
  for (let i = size - 1; i >= 0; i--) {
    const own = twice(diagonal, i);
    const square = f64x2.mul(twice(beside, i + 1), twice(beside, i + 1));
    for (let term = 0, cell = at(table, 2 * count * i); term < count; term += 2, cell += 16) {
      const pivot = f64x2.sub(f64x2.add(own, widened(at(shifts, term))), f64x2.mul(square, v128.load(cell + rowBytes)));
      v128.store(cell, f64x2.div(f64x2.splat(1), pivot));
    }
  }
}

/** Turns row i into two ratios and two diagonal entries a cell, in float32. Returns the sum of the entries. */
function tabulate(i: i32, beside: usize, weights: usize, count: i32, table: usize): f64 {
  const link = f64x2.neg(twice(beside, i));
  let sums = f64x2.splat(0);
  for (let term = 0, cell = at(table, 2 * count * i); term < count; term += 2, cell += 16) {
    const ratios = f64x2.mul(v128.load(cell), link);
    const above = f64x2.mul(f64x2.mul(ratios, ratios), widened(cell - at(0, 2 * count) + 8));
    const entries = f64x2.add(f64x2.mul(v128.load(cell), widened(at(weights, term))), above);
    v128.store(cell, v128.shuffle<f64>(f32x4.demote_f64x2_zero(ratios), f32x4.demote_f64x2_zero(entries), 0, 2));
    sums = f64x2.add(sums, entries);
  }
  return f64x2.extract_lane(sums, 0) + f64x2.extract_lane(sums, 1);
}

/** Four columns of one term, a row further down. `begins` is 1 in the column whose diagonal this row is on, else 0. */
// @inline
function descend(values: v128, ratio: usize, begins: v128, tiny: v128): v128 {
  return madd(values, v128.load32_splat(ratio), madd(v128.load32_splat(ratio, 8), begins, tiny));
}

/** Adds four terms to four columns of `rows` rows, from the diagonal down. */
function addStrip(rows: i32, cells: usize, count: i32, out: usize, pitch: i32): void {
  const zero = f32x4.splat(0);
  const tiny = f32x4.splat(TINY);
  let begins = f32x4(1, 0, 0, 0);
  let first = zero;
  let second = zero;
  let third = zero;
  let fourth = zero;
  for (let to = out, cell = cells; to < at(out, rows * pitch); to = at(to, pitch), cell = at(cell, 2 * count)) {
    first = descend(first, cell, begins, tiny);
    second = descend(second, cell + 4, begins, tiny);
    third = descend(third, cell + 16, begins, tiny);
    fourth = descend(fourth, cell + 20, begins, tiny);
    v128.store(to, f32x4.add(v128.load(to), f32x4.add(f32x4.add(first, second), f32x4.add(third, fourth))));
    begins = v128.shuffle<f32>(zero, begins, 3, 4, 5, 6);
  }
}

/**
 * Writes the lower triangle of offset I + Σ weight (T + shift I)⁻¹ into an `out` of zeros. `beside` starts and ends with 0.
 * `terms` holds `count` shifts, a multiple of 4, and then as many weights. `work` holds 2 count (size + 2) + size zeros.
 */
export function sumResolvents(
  size: i32,
  pitch: i32,
  diagonal: usize,
  beside: usize,
  terms: usize,
  count: i32,
  offset: f64,
  out: usize,
  work: usize,
): void {
  const table = at(work, 2 * count);
  const exact = at(table, 2 * count * (size + 1));
  invertPivots(size, diagonal, beside, terms, count, table);
  for (let i = 0; i < size; i++) {
    store<f32>(at(exact, i), <f32>(offset + tabulate(i, beside, at(terms, count), count, table)));
  }
  for (let j = 0; j < size; j += 4) {
    for (let term = 0; term < count; term += 4) {
      addStrip(size - j, at(table, 2 * (count * j + term)), count, at(out, j * pitch + j), pitch);
    }
  }
  // On the diagonal the offset nearly cancels the sum, which float32 could not follow.
  for (let i = 0; i < size; i++) store<f32>(at(out, i * pitch + i), load<f32>(at(exact, i)));
}
