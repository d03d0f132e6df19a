// The matrix product C[m, n] = A[m, k] B[k, n]. Strides are in floats, so A and B may be transposed or overlap themselves.
import { at, keepFirst, madd, relu, storeFirst, transposeBlock } from './simd';

/** Adds to what C holds. */
export const ACCUMULATE: i32 = 1;
export const RELU: i32 = 2;

/** The engine lends this module DEPTH_BLOCK x (COLUMN_BLOCK + STRIP) floats. */
export declare const gemmScratch: usize;
/** Whether the twelve sums of a 6 x 8 tile stay in registers on this machine. */
declare const tallTiles: i32;

const PANEL: i32 = 8;
const DEPTH_BLOCK: i32 = 256;
const COLUMN_BLOCK: i32 = 256;
const STRIP: i32 = 48;
const FAR_APART: i32 = 256;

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

/** Copies [depth, STRIP] out of a transposed A, whose far-apart rows would otherwise evict each other from the cache. */
function copyStrip(rows: i32, depth: i32, a: usize, aColumn: i32, strip: usize): void {
  for (let p = 0; p < depth; p++) {
    const from = at(a, p * aColumn);
    const to = at(strip, p * STRIP);
    for (let i: usize = 0; i < at(0, rows); i += 16) v128.store(to + i, v128.load(from + i));
  }
}

function packedProduct(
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
  list: usize,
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
      list,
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
  packedProduct(m, n, k, a, aRow, aColumn, packed, c, cRow, bias, flags, 0);
}

/** As `gemmPacked`, for an aColumn of 1 and a finite B. It leaves out the steps at which all of a tile's rows are zero. */
export function gemmSparse(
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
  packedProduct(m, n, k, a, aRow, aColumn, packed, c, cRow, bias, flags, gemmScratch);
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
  const copied = aRow === 1 && aColumn >= FAR_APART;
  const strip = at(gemmScratch, DEPTH_BLOCK * COLUMN_BLOCK);
  for (let start = 0; start < k; start += DEPTH_BLOCK) {
    const depth = min(DEPTH_BLOCK, k - start);
    const blockFlags = (start > 0 ? ACCUMULATE : flags & ACCUMULATE) | (start + depth === k ? flags & RELU : 0);
    for (let column = 0; column < n; column += COLUMN_BLOCK) {
      const width = min(COLUMN_BLOCK, n - column);
      pack(depth, width, at(b, start * bRow + column * bColumn), bRow, bColumn, gemmScratch);
      const blockBias = bias && start === 0 ? at(bias, column) : 0;
      for (let row = 0; row < m; row += STRIP) {
        const rows = min(STRIP, m - row);
        const left = at(a, row * aRow + start * aColumn);
        const to = at(c, row * cRow + column);
        if (copied) copyStrip(rows, depth, left, aColumn, strip);
        block(
          rows,
          width,
          depth,
          copied ? strip : left,
          aRow,
          copied ? STRIP : aColumn,
          gemmScratch,
          depth,
          to,
          cRow,
          blockBias,
          blockFlags,
          0,
        );
      }
    }
  }
}
