// C[m, n] = A[m, k] B[k, n] in 16-bit integers, of which an x64 instruction multiplies twice as many as floats.
// Each row of A and each column of B is rounded to a step of its own. From there on all is exact, so one level of
// Strassen's scheme (1969) costs no accuracy: a block of 8 rows and 16 columns takes seven products of quarters, not eight.
import { gemmScratch, gemmSparse } from '../../numeric/assembly/lib/gemm';
import { at, keepFirst, madd, storeFirst, sumLanes } from '../../numeric/assembly/lib/simd';
import { RELU, usedColumns } from '../../numeric/assembly/lib/tiles';
import { loaded } from './lib/loaded';

/** The length of a rounded row, and the most that one weight may be. The sum of two such values fits 16 bits. */
const LARGEST: f64 = 16000;
/** The most that a rounded column may be long. Times a row's length that fits 32 bits, so no result overflows. */
const LONGEST_COLUMN: f64 = 130000;
/** Shorter rows and columns count as this long, which keeps one over their step a float. */
const SHORTEST: f64 = 1e-30;
/** Adding 1.5 x 2^23 rounds to a whole number, and leaves it in the lowest bits. */
const ROUNDER = loaded(12582912);

/** In bytes: a row of a quarter of A, which holds half of a k of at most 512; its four rows; a product's 4 x 8 sums. */
const ROW: usize = 512 + 64;
const QUARTER: usize = 4 * ROW;
const SUMS: usize = 128;
/** A panel of B starts with the steps of its 16 columns. */
const PANEL_STEPS: usize = 64;

/** Where k is cut in two. Integers are multiplied in pairs. */
// @inline
function halfOf(k: i32): i32 {
  return ((k + 3) >> 2) << 1;
}

// @inline
function panelBytes(k: i32): usize {
  return PANEL_STEPS + 7 * 16 * (halfOf(k) as usize);
}

/** In doubles, whose squares neither overflow nor vanish. */
function lengthOf(count: i32, x: usize, stride: i32): f64 {
  let squares: f64 = 0;
  for (let i = 0; i < count; i++) {
    const value = load<f32>(at(x, i * stride)) as f64;
    squares += value * value;
  }
  return max(sqrt(squares), SHORTEST);
}

function columnStep(k: i32, column: usize, bRow: i32): f32 {
  let step = lengthOf(k, column, bRow) / LONGEST_COLUMN;
  for (let i = 0; i < k; i++) step = max(step, (abs(load<f32>(at(column, i * bRow))) as f64) / LARGEST);
  return step as f32;
}

function roundedWeight(k: i32, n: i32, b: usize, bRow: i32, row: i32, column: i32, step: f32): i32 {
  return row < k && column < n ? (nearest(load<f32>(at(b, row * bRow + column)) / step) as i32) : 0;
}

/** Lays B out as panels of 16 columns: their steps, then Strassen's seven right factors as [half / 2, 8, 2]. */
export function packIntegers(k: i32, n: i32, b: usize, bRow: i32, packed: usize): void {
  const half = halfOf(k);
  const factor = (16 * half) as usize;
  for (let first = 0, panel = packed; first < n; first += 16, panel += panelBytes(k)) {
    for (let j = 0; j < 16; j++) store<f32>(at(panel, j), first + j < n ? columnStep(k, at(b, first + j), bRow) : 0);
    for (let j = 0; j < 8; j++) {
      const leftStep = load<f32>(at(panel, j));
      const rightStep = load<f32>(at(panel, j + 8));
      for (let i = 0; i < half; i++) {
        const b11 = roundedWeight(k, n, b, bRow, i, first + j, leftStep);
        const b12 = roundedWeight(k, n, b, bRow, i, first + j + 8, rightStep);
        const b21 = roundedWeight(k, n, b, bRow, i + half, first + j, leftStep);
        const b22 = roundedWeight(k, n, b, bRow, i + half, first + j + 8, rightStep);
        const to = panel + PANEL_STEPS + ((32 * (i >> 1) + 4 * j + 2 * (i & 1)) as usize);
        store<i16>(to, b11 + b22);
        store<i16>(to + factor, b11);
        store<i16>(to + 2 * factor, b12 - b22);
        store<i16>(to + 3 * factor, b21 - b11);
        store<i16>(to + 4 * factor, b22);
        store<i16>(to + 5 * factor, b11 + b12);
        store<i16>(to + 6 * factor, b21 + b22);
      }
    }
  }
}

/** Not finite if a value of the row is not, and then neither is any result in that row. */
// @inline
function rowStep(k: i32, row: usize): f32 {
  let sum0 = f32x4.splat(0);
  let sum1 = sum0;
  let sum2 = sum0;
  let sum3 = sum0;
  let from = row;
  for (const end = at(row, k & -16); from < end; from += 64) {
    sum0 = madd(v128.load(from), v128.load(from), sum0);
    sum1 = madd(v128.load(from, 16), v128.load(from, 16), sum1);
    sum2 = madd(v128.load(from, 32), v128.load(from, 32), sum2);
    sum3 = madd(v128.load(from, 48), v128.load(from, 48), sum3);
  }
  for (let rest = k & 15; rest > 0; rest -= 4, from += 16) {
    const values = keepFirst(v128.load(from), rest);
    sum0 = madd(values, values, sum0);
  }
  const squares = sumLanes(f32x4.add(f32x4.add(sum0, sum1), f32x4.add(sum2, sum3)));
  if (squares > 1e-30 && squares < 1e38) return sqrt(squares) * ((1 / LARGEST) as f32);
  return (lengthOf(k, row, 1) / LARGEST) as f32;
}

// @inline
function roundedEight(from: usize, gain: v128, rounder: v128): v128 {
  return i16x8.narrow_i32x4_s(
    i32x4.sub(madd(v128.load(from), gain, rounder), rounder),
    i32x4.sub(madd(v128.load(from, 16), gain, rounder), rounder),
  );
}

/** Rounds a row of the block's upper half and one of its lower half into Strassen's seven left factors. */
// @inline
function roundRows(k: i32, upper: usize, lower: usize, upperStep: f32, lowerStep: f32, factors: usize): void {
  const half = halfOf(k);
  const upperGain = f32x4.splat(1 / upperStep);
  const lowerGain = f32x4.splat(1 / lowerStep);
  const rounder = ROUNDER;
  for (let i = 0, to = factors; i < half; i += 8, to += 16) {
    const a11 = roundedEight(at(upper, i), upperGain, rounder);
    const a21 = roundedEight(at(lower, i), lowerGain, rounder);
    let a12 = roundedEight(at(upper, i + half), upperGain, rounder);
    let a22 = roundedEight(at(lower, i + half), lowerGain, rounder);
    if (i + half + 8 > k) {
      const inside = i16x8.lt_s(i16x8(0, 1, 2, 3, 4, 5, 6, 7), i16x8.splat((k - half - i) as i16));
      a12 = v128.and(a12, inside);
      a22 = v128.and(a22, inside);
    }
    v128.store(to, i16x8.add(a11, a22));
    v128.store(to, i16x8.add(a21, a22), QUARTER);
    v128.store(to, a11, 2 * QUARTER);
    v128.store(to, a22, 3 * QUARTER);
    v128.store(to, i16x8.add(a11, a12), 4 * QUARTER);
    v128.store(to, i16x8.sub(a21, a11), 5 * QUARTER);
    v128.store(to, i16x8.sub(a12, a22), 6 * QUARTER);
  }
}

/** A block of fewer than eight rows repeats its last. */
function roundBlock(rows: i32, k: i32, a: usize, aRow: i32, steps: usize, factors: usize): void {
  for (let i = 0; i < 8; i++) store<f32>(at(steps, i), rowStep(k, at(a, min(i, rows - 1) * aRow)));
  for (let i = 0; i < 4; i++) {
    // A row that is not finite would overflow the sums with its partner, so the partner stands in for it.
    const upper = load<f32>(at(steps, i)) < Infinity ? i : i + 4;
    const lower = load<f32>(at(steps, i + 4)) < Infinity ? i + 4 : i;
    roundRows(
      k,
      at(a, min(upper, rows - 1) * aRow),
      at(a, min(lower, rows - 1) * aRow),
      load<f32>(at(steps, upper)),
      load<f32>(at(steps, lower)),
      factors + ROW * (i as usize),
    );
  }
}

// @inline
function addDot(sum: v128, a: v128, b: v128): v128 {
  return i32x4.add(sum, i32x4.dot_i16x8_s(a, b));
}

/** A product may wrap around 32 bits. That cancels when they are put together. */
function sevenProducts(half: i32, leftFactors: usize, rightFactors: usize, sums: usize): void {
  let right = rightFactors;
  for (let factor = leftFactors, to = sums; to < sums + 7 * SUMS; factor += QUARTER, to += SUMS) {
    let low0 = i32x4.splat(0);
    let high0 = low0;
    let low1 = low0;
    let high1 = low0;
    let low2 = low0;
    let high2 = low0;
    let low3 = low0;
    let high3 = low0;
    let left = factor;
    const end = right + 16 * (half as usize);
    do {
      const low = v128.load(right);
      const high = v128.load(right, 16);
      let pair = v128.load32_splat(left);
      low0 = addDot(low0, pair, low);
      high0 = addDot(high0, pair, high);
      pair = v128.load32_splat(left, ROW);
      low1 = addDot(low1, pair, low);
      high1 = addDot(high1, pair, high);
      pair = v128.load32_splat(left, 2 * ROW);
      low2 = addDot(low2, pair, low);
      high2 = addDot(high2, pair, high);
      pair = v128.load32_splat(left, 3 * ROW);
      low3 = addDot(low3, pair, low);
      high3 = addDot(high3, pair, high);
      left += 4;
      right += 32;
    } while (right !== end);
    v128.store(to, low0);
    v128.store(to, high0, 16);
    v128.store(to, low1, 32);
    v128.store(to, high1, 48);
    v128.store(to, low2, 64);
    v128.store(to, high2, 80);
    v128.store(to, low3, 96);
    v128.store(to, high3, 112);
  }
}

// @inline
function finish(to: usize, width: i32, sum: v128, ofColumns: v128, ofRow: v128, bias: v128, floor: v128): void {
  storeFirst(to, f32x4.pmax(madd(f32x4.mul(f32x4.convert_i32x4_s(sum), ofColumns), ofRow, bias), floor), width);
}

/**
 * Puts the seven products together, and turns them back into floats of at least `lowest`, or NaN.
 * `whole` says that the block has all its rows and columns, and is known when this is compiled.
 */
// @inline
function finishBlock(
  whole: bool,
  rows: i32,
  width: i32,
  sums: usize,
  rowSteps: usize,
  columnSteps: usize,
  c: usize,
  cRow: i32,
  bias: usize,
  lowest: f32,
): void {
  const floor = f32x4.splat(lowest);
  for (let j = 0; j < 8; j += 4) {
    const leftSteps = v128.load(at(columnSteps, j));
    const rightSteps = v128.load(at(columnSteps, j), 32);
    const leftBias = bias ? v128.load(at(bias, j)) : f32x4.splat(0);
    const rightBias = bias ? v128.load(at(bias, j), 32) : f32x4.splat(0);
    const leftWidth = whole ? 4 : width - j;
    const rightWidth = whole ? 4 : width - j - 8;
    let upper = at(c, j);
    for (let i = 0, from = at(sums, j); i < min(rows, 4); i++, from += 32, upper = at(upper, cRow)) {
      const m1 = v128.load(from);
      const m2 = v128.load(from, SUMS);
      const m3 = v128.load(from, 2 * SUMS);
      const m4 = v128.load(from, 3 * SUMS);
      const m5 = v128.load(from, 4 * SUMS);
      const upperStep = v128.load32_splat(at(rowSteps, i));
      const c11 = i32x4.add(i32x4.add(m1, m4), i32x4.sub(v128.load(from, 6 * SUMS), m5));
      finish(upper, leftWidth, c11, leftSteps, upperStep, leftBias, floor);
      finish(upper + 32, rightWidth, i32x4.add(m3, m5), rightSteps, upperStep, rightBias, floor);
      if (!whole && i + 4 >= rows) continue;
      const lower = at(upper, 4 * cRow);
      const lowerStep = v128.load32_splat(at(rowSteps, i), 16);
      const c22 = i32x4.add(i32x4.sub(m1, m2), i32x4.add(m3, v128.load(from, 5 * SUMS)));
      finish(lower, leftWidth, i32x4.add(m2, m4), leftSteps, lowerStep, leftBias, floor);
      finish(lower + 32, rightWidth, c22, rightSteps, lowerStep, rightBias, floor);
    }
  }
}

/** Apart from the other call, with which the optimiser would merge it. */
function finishWholeBlock(
  sums: usize,
  rowSteps: usize,
  columnSteps: usize,
  c: usize,
  cRow: i32,
  bias: usize,
  lowest: f32,
): void {
  finishBlock(true, 8, 16, sums, rowSteps, columnSteps, c, cRow, bias, lowest);
}

/**
 * As `gemmPacked`, with a B that `packIntegers` has laid out. A's rows are unbroken, and RELU is the only flag.
 * `floats` is 0, or B as `pack` lays it out, for an A that may be mostly zeros.
 */
export function integerProduct(
  m: i32,
  n: i32,
  k: i32,
  a: usize,
  aRow: i32,
  packed: usize,
  floats: usize,
  c: usize,
  cRow: i32,
  bias: usize,
  flags: i32,
): void {
  // Some rows from the middle tell which way is faster. Both are right.
  if (
    floats !== 0 &&
    usedColumns(min(m, 6), k, at(a, (max(m - 6, 0) >> 1) * aRow), at(0, aRow), gemmScratch) < k >> 1
  ) {
    gemmSparse(m, n, k, a, aRow, 1, floats, c, cRow, bias, flags);
    return;
  }
  const lowest: f32 = flags & RELU ? 0 : -Infinity;
  const factors = gemmScratch;
  const sums = factors + 7 * QUARTER;
  const rowSteps = sums + 7 * SUMS;
  for (let row = 0; row < m; row += 8) {
    roundBlock(m - row, k, at(a, row * aRow), aRow, rowSteps, factors);
    for (let column = 0, panel = packed; column < n; column += 16, panel += panelBytes(k)) {
      sevenProducts(halfOf(k), factors, panel + PANEL_STEPS, sums);
      const to = at(c, row * cRow + column);
      const ownBias = bias ? at(bias, column) : 0;
      if (m - row >= 8 && n - column >= 16) finishWholeBlock(sums, rowSteps, panel, to, cRow, ownBias, lowest);
      else finishBlock(false, m - row, n - column, sums, rowSteps, panel, to, cRow, ownBias, lowest);
    }
  }
}
