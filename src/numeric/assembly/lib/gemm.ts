// The matrix product C[m, n] = A[m, k] B[k, n]. Strides are in floats, so A and B may be transposed or overlap themselves.
import { PANEL, pack } from './pack';
import { at } from './simd';
import { ACCUMULATE, block, RELU } from './tiles';

/** The engine lends this module DEPTH_BLOCK x (COLUMN_BLOCK + STRIP) floats. */
export declare const gemmScratch: usize;

const DEPTH_BLOCK: i32 = 256;
const COLUMN_BLOCK: i32 = 256;
const STRIP: i32 = 48;
const FAR_APART: i32 = 256;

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
