// The matrix product C[m, n] = A[m, k] B[k, n]. Strides are in floats, so A and B may be transposed or overlap themselves.
import { at, madd, relu, storeFirst, transposeBlock } from './simd';

/** Adds to what C holds. */
export const ACCUMULATE: i32 = 1;
export const RELU: i32 = 2;

/** The engine lends this module DEPTH_BLOCK x COLUMN_BLOCK floats. */
declare const gemmScratch: usize;

const PANEL: i32 = 8;
const TILE_ROWS: i32 = 4;
const DEPTH_BLOCK: i32 = 256;
const COLUMN_BLOCK: i32 = 256;

/** Lays B out as [ceil(n / 8), k, 8], padded with zeros. */
export function pack(k: i32, n: i32, b: usize, bRow: i32, bColumn: i32, packed: usize): void {
  const rowBytes = at(0, bRow);
  const columnBytes = at(0, bColumn);
  for (let column = 0; column < n; column += PANEL) {
    const width = min(PANEL, n - column);
    let from = at(b, column * bColumn);
    let to = at(packed, column * k);
    const end = at(to, PANEL * k);
    if (bColumn === 1) {
      const keepLow = i32x4.lt_s(i32x4(0, 1, 2, 3), i32x4.splat(width));
      const keepHigh = i32x4.lt_s(i32x4(4, 5, 6, 7), i32x4.splat(width));
      for (; to < end; from += rowBytes, to += 32) {
        v128.store(to, v128.and(v128.load(from), keepLow));
        v128.store(to, v128.and(v128.load(from, 16), keepHigh), 16);
      }
    } else if (bRow === 1 && width === PANEL) {
      for (; to + 128 <= end; from += 16, to += 128) {
        transposeBlock(from, columnBytes, to, 32);
        transposeBlock(from + 4 * columnBytes, columnBytes, to + 16, 32);
      }
    }
    for (; to < end; from += rowBytes, to += 32) {
      for (let j = 0; j < PANEL; j++) store<f32>(at(to, j), j < width ? load<f32>(at(from, j * bColumn)) : 0);
    }
  }
}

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

/** Up to TILE_ROWS rows of C. Strides are in bytes. */
function rowsOfTiles(
  rows: i32,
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
  // A short tile repeats its first row, and stores only the rows that exist.
  const row1 = rows > 1 ? aRow : 0;
  const row2 = rows > 2 ? 2 * aRow : 0;
  const row3 = rows > 3 ? 3 * aRow : 0;
  for (let column = 0, panel = packed; column < n; column += PANEL, panel += panelStride) {
    let low0 = bias ? v128.load(at(bias, column)) : f32x4.splat(0);
    let high0 = bias ? v128.load(at(bias, column), 16) : f32x4.splat(0);
    let low1 = low0;
    let high1 = high0;
    let low2 = low0;
    let high2 = high0;
    let low3 = low0;
    let high3 = high0;
    const end = at(panel, PANEL * k);
    let left = a;
    let right = panel;
    do {
      const low = v128.load(right);
      const high = v128.load(right, 16);
      let value = v128.load32_splat(left);
      low0 = madd(value, low, low0);
      high0 = madd(value, high, high0);
      value = v128.load32_splat(left + row1);
      low1 = madd(value, low, low1);
      high1 = madd(value, high, high1);
      value = v128.load32_splat(left + row2);
      low2 = madd(value, low, low2);
      high2 = madd(value, high, high2);
      value = v128.load32_splat(left + row3);
      low3 = madd(value, low, low3);
      high3 = madd(value, high, high3);
      left += aStep;
      right += 32;
    } while (right !== end);
    const to = at(c, column);
    finishRow(to, low0, high0, n - column, flags);
    if (rows > 1) finishRow(to + cRow, low1, high1, n - column, flags);
    if (rows > 2) finishRow(to + 2 * cRow, low2, high2, n - column, flags);
    if (rows > 3) finishRow(to + 3 * cRow, low3, high3, n - column, flags);
  }
}

/** `packed` points into panels that are `panelDepth` deep. */
function block(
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
): void {
  for (let row = 0; row < m; row += TILE_ROWS) {
    rowsOfTiles(
      m - row,
      n,
      k,
      at(a, row * aRow),
      at(0, aRow),
      at(0, aColumn),
      packed,
      at(0, PANEL * panelDepth),
      at(c, row * cRow),
      at(0, cRow),
      bias,
      flags,
    );
  }
}

/** As `gemm`, with a B that `pack` has laid out. */
export function gemmPacked(
  m: i32,
  n: i32,
  k: i32,
  a: usize,
  aRow: i32,
  aColumn: i32,
  packed: usize,
  c: usize,
  cRow: i32,
  bias: usize,
  flags: i32,
): void {
  const columnBlock = max(PANEL, ((DEPTH_BLOCK * COLUMN_BLOCK) / k) & -PANEL);
  for (let column = 0; column < n; column += columnBlock) {
    block(
      m,
      min(columnBlock, n - column),
      k,
      a,
      aRow,
      aColumn,
      at(packed, column * k),
      k,
      at(c, column),
      cRow,
      bias ? at(bias, column) : 0,
      flags,
    );
  }
}

/** A[i, p] is at a + i aRow + p aColumn, and B alike. `bias` is [n], or 0 for none. k is at least 1. */
export function gemm(
  m: i32,
  n: i32,
  k: i32,
  a: usize,
  aRow: i32,
  aColumn: i32,
  b: usize,
  bRow: i32,
  bColumn: i32,
  c: usize,
  cRow: i32,
  bias: usize,
  flags: i32,
): void {
  for (let start = 0; start < k; start += DEPTH_BLOCK) {
    const depth = min(DEPTH_BLOCK, k - start);
    const blockFlags = (start > 0 ? ACCUMULATE : flags & ACCUMULATE) | (start + depth === k ? flags & RELU : 0);
    for (let column = 0; column < n; column += COLUMN_BLOCK) {
      const width = min(COLUMN_BLOCK, n - column);
      pack(depth, width, at(b, start * bRow + column * bColumn), bRow, bColumn, gemmScratch);
      block(
        m,
        width,
        depth,
        at(a, start * aColumn),
        aRow,
        aColumn,
        gemmScratch,
        depth,
        at(c, column),
        cRow,
        bias && start === 0 ? at(bias, column) : 0,
        blockFlags,
      );
    }
  }
}
