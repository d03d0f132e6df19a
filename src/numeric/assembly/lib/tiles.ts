// The innermost loops of gemm.ts: a few rows of C at a time, whose sums stay in registers.
import { PANEL } from './pack';
import { at, keepFirst, madd, relu, storeFirst } from './simd';

/** Adds to what C holds. */
export const ACCUMULATE: i32 = 1;
export const RELU: i32 = 2;

/** Whether the twelve sums of a 6 x 8 tile stay in registers on this machine. */
declare const tallTiles: i32;

// @inline
function finishRow(c: usize, sumLow: v128, sumHigh: v128, width: i32, flags: i32): void {
  let low = sumLow;
  let high = sumHigh;
  if (flags & ACCUMULATE) {
    low = f32x4.add(low, v128.load(c));
    high = f32x4.add(high, v128.load(c, 16));
  }
  if (flags & RELU) {
    low = relu(low);
    high = relu(high);
  }
  if (width >= PANEL) {
    v128.store(c, low);
    v128.store(c, high, 16);
  } else {
    storeFirst(c, low, width);
    storeFirst(c + 16, high, width - 4);
  }
}

/** One row of C. Three steps of the sum run side by side, as a single one would wait on itself. */
function loneRow(
  n: i32,
  k: i32,
  a: usize,
  aStep: usize,
  packed: usize,
  panelStride: usize,
  c: usize,
  bias: usize,
  flags: i32,
): void {
  for (let column = 0, panel = packed; column < n; column += PANEL, panel += panelStride) {
    let low0 = bias ? v128.load(at(bias, column)) : f32x4.splat(0);
    let high0 = bias ? v128.load(at(bias, column), 16) : f32x4.splat(0);
    let low1 = f32x4.splat(0);
    let high1 = low1;
    let low2 = low1;
    let high2 = low1;
    let left = a;
    let right = panel;
    const end = at(panel, PANEL * k);
    for (; right + 96 <= end; left += 3 * aStep, right += 96) {
      let value = v128.load32_splat(left);
      low0 = madd(value, v128.load(right), low0);
      high0 = madd(value, v128.load(right, 16), high0);
      value = v128.load32_splat(left + aStep);
      low1 = madd(value, v128.load(right, 32), low1);
      high1 = madd(value, v128.load(right, 48), high1);
      value = v128.load32_splat(left + 2 * aStep);
      low2 = madd(value, v128.load(right, 64), low2);
      high2 = madd(value, v128.load(right, 80), high2);
    }
    for (; right < end; left += aStep, right += 32) {
      low0 = madd(v128.load32_splat(left), v128.load(right), low0);
      high0 = madd(v128.load32_splat(left), v128.load(right, 16), high0);
    }
    finishRow(
      at(c, column),
      f32x4.add(low0, f32x4.add(low1, low2)),
      f32x4.add(high0, f32x4.add(high1, high2)),
      n - column,
      flags,
    );
  }
}

/** Lists the columns in which some of the rows are not zero, as byte offsets in `list` [k + 1]. Gives their number. */
export function usedColumns(rows: i32, k: i32, a: usize, aRow: usize, list: usize): i32 {
  let entry = list;
  for (let p = 0; p < k; p += 4) {
    let bits = v128.load(at(a, p));
    for (let row: usize = 1; row < (rows as usize); row++) bits = v128.or(bits, v128.load(at(a, p) + row * aRow));
    // No branch, as none could be predicted: each column is written, and kept if it is used.
    const unused = i32x4.bitmask(i32x4.eq(keepFirst(bits, k - p), i32x4.splat(0)));
    for (let lane = 0; lane < 4; lane++) {
      store<usize>(entry, at(0, min(p + lane, k - 1)));
      entry = at(entry, (~unused >> lane) & 1);
    }
  }
  return ((entry - list) >> 2) as i32;
}

/**
 * Four rows of C, or six if `tall`. If `sparse`, only over the used columns of those rows of A. Both are known when
 * this is compiled. Strides are in bytes.
 */
// @inline
function tiles(
  tall: bool,
  sparse: bool,
  n: i32,
  k: i32,
  a: usize,
  aRow: usize,
  aStep: usize,
  packed: usize,
  panelStride: usize,
  c: usize,
  cRow: usize,
  bias: usize,
  flags: i32,
  list: usize,
): void {
  // The loop below runs at least once. With no used column, the list starts with the last that was tried.
  const listEnd = sparse ? at(list, max(usedColumns(tall ? 6 : 4, k, a, aRow, list), 1)) : 0;
  for (let column = 0, panel = packed; column < n; column += PANEL, panel += panelStride) {
    let low0 = bias ? v128.load(at(bias, column)) : f32x4.splat(0);
    let high0 = bias ? v128.load(at(bias, column), 16) : f32x4.splat(0);
    let low1 = low0;
    let high1 = high0;
    let low2 = low0;
    let high2 = high0;
    let low3 = low0;
    let high3 = high0;
    let low4 = low0;
    let high4 = high0;
    let low5 = low0;
    let high5 = high0;
    const end = at(panel, PANEL * k);
    let left = a;
    let right = panel;
    let entry = list;
    do {
      if (sparse) {
        left = a + load<usize>(entry);
        right = panel + (PANEL as usize) * load<usize>(entry);
        entry += 4;
      }
      const low = v128.load(right);
      const high = v128.load(right, 16);
      let value = v128.load32_splat(left);
      low0 = madd(value, low, low0);
      high0 = madd(value, high, high0);
      value = v128.load32_splat(left + aRow);
      low1 = madd(value, low, low1);
      high1 = madd(value, high, high1);
      value = v128.load32_splat(left + 2 * aRow);
      low2 = madd(value, low, low2);
      high2 = madd(value, high, high2);
      value = v128.load32_splat(left + 3 * aRow);
      low3 = madd(value, low, low3);
      high3 = madd(value, high, high3);
      if (tall) {
        value = v128.load32_splat(left + 4 * aRow);
        low4 = madd(value, low, low4);
        high4 = madd(value, high, high4);
        value = v128.load32_splat(left + 5 * aRow);
        low5 = madd(value, low, low5);
        high5 = madd(value, high, high5);
      }
      left += aStep;
      right += 32;
    } while (sparse ? entry !== listEnd : right !== end);
    const to = at(c, column);
    finishRow(to, low0, high0, n - column, flags);
    finishRow(to + cRow, low1, high1, n - column, flags);
    finishRow(to + 2 * cRow, low2, high2, n - column, flags);
    finishRow(to + 3 * cRow, low3, high3, n - column, flags);
    if (tall) {
      finishRow(to + 4 * cRow, low4, high4, n - column, flags);
      finishRow(to + 5 * cRow, low5, high5, n - column, flags);
    }
  }
}

// Each form has a function of its own. Within one, the optimiser would merge them and test at each step.
function fourRows(
  n: i32,
  k: i32,
  a: usize,
  aRow: usize,
  aStep: usize,
  packed: usize,
  panelStride: usize,
  c: usize,
  cRow: usize,
  bias: usize,
  flags: i32,
): void {
  tiles(false, false, n, k, a, aRow, aStep, packed, panelStride, c, cRow, bias, flags, 0);
}

function sixRows(
  n: i32,
  k: i32,
  a: usize,
  aRow: usize,
  aStep: usize,
  packed: usize,
  panelStride: usize,
  c: usize,
  cRow: usize,
  bias: usize,
  flags: i32,
): void {
  tiles(true, false, n, k, a, aRow, aStep, packed, panelStride, c, cRow, bias, flags, 0);
}

function fourSparseRows(
  n: i32,
  k: i32,
  a: usize,
  aRow: usize,
  aStep: usize,
  packed: usize,
  panelStride: usize,
  c: usize,
  cRow: usize,
  bias: usize,
  flags: i32,
  list: usize,
): void {
  tiles(false, true, n, k, a, aRow, aStep, packed, panelStride, c, cRow, bias, flags, list);
}

function sixSparseRows(
  n: i32,
  k: i32,
  a: usize,
  aRow: usize,
  aStep: usize,
  packed: usize,
  panelStride: usize,
  c: usize,
  cRow: usize,
  bias: usize,
  flags: i32,
  list: usize,
): void {
  tiles(true, true, n, k, a, aRow, aStep, packed, panelStride, c, cRow, bias, flags, list);
}

/** `packed` points into panels that are `panelDepth` deep. With room for a `list`, zeros are skipped. */
export function block(
  m: i32,
  n: i32,
  k: i32,
  a: usize,
  aRow: i32,
  aColumn: i32,
  packed: usize,
  panelDepth: i32,
  c: usize,
  cRow: i32,
  bias: usize,
  flags: i32,
  list: usize,
): void {
  const aStep = at(0, aColumn);
  const panelStride = at(0, PANEL * panelDepth);
  const rowBytes = at(0, aRow);
  const cBytes = at(0, cRow);
  for (let row = 0; row < m; ) {
    const left = at(a, row * aRow);
    const to = at(c, row * cRow);
    const rest = m - row;
    if (tallTiles && rest >= 6 && rest >> 1 !== 4) {
      if (list) sixSparseRows(n, k, left, rowBytes, aStep, packed, panelStride, to, cBytes, bias, flags, list);
      else sixRows(n, k, left, rowBytes, aStep, packed, panelStride, to, cBytes, bias, flags);
      row += 6;
    } else if (rest >= 4) {
      if (list) fourSparseRows(n, k, left, rowBytes, aStep, packed, panelStride, to, cBytes, bias, flags, list);
      else fourRows(n, k, left, rowBytes, aStep, packed, panelStride, to, cBytes, bias, flags);
      row += 4;
    } else {
      loneRow(n, k, left, aStep, packed, panelStride, to, bias, flags);
      row += 1;
    }
  }
}
