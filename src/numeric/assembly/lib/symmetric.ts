// Products in float32 whose result is symmetric, at about half the cost. A `pitch` is the floats from one row to the next.
import { gemmPacked } from './gemm';
import { pack } from './pack';
import { at, storeFirst, transposeBlock } from './simd';
import { ACCUMULATE } from './tiles';

/** Copies in the order of the addresses, so `to` may be `from` when its pitch is no greater. */
export function copyRows(
  rows: i32,
  columns: i32,
  from: usize,
  fromPitch: i32,
  gain: f32,
  to: usize,
  toPitch: i32,
): void {
  const gains = f32x4.splat(gain);
  for (let row = 0; row < rows; row++) {
    for (let j = 0; j < columns; j += 4) {
      storeFirst(at(to, row * toPitch + j), f32x4.mul(v128.load(at(from, row * fromPitch + j)), gains), columns - j);
    }
  }
}

/** Fills the upper triangle from the lower. The matrix has room for a size that is a multiple of 4. */
export function mirror(size: i32, matrix: usize, pitch: i32): void {
  for (let i = 0; i < size; i += 4) {
    for (let j = 0; j < i; j += 4) {
      transposeBlock(at(matrix, i * pitch + j), at(0, pitch), at(matrix, j * pitch + i), at(0, pitch));
    }
    for (let row = i + 1; row < i + 4; row++) {
      for (let j = i; j < row; j++) store<f32>(at(matrix, j * pitch + row), load<f32>(at(matrix, row * pitch + j)));
    }
  }
}

/** Adds Aᵀ B to `out`, or its lower triangle. Both are packed, and `out` has room for whole panels. */
export function multiplyPanels(
  rows: i32,
  columns: i32,
  depth: i32,
  a: usize,
  b: usize,
  out: usize,
  pitch: i32,
  lower: bool,
): void {
  for (let row = 0; row < rows; row += 8) {
    const width = lower ? row + 8 : columns;
    gemmPacked(8, width, depth, at(a, row * depth), 1, 8, b, at(out, row * pitch), pitch, 0, ACCUMULATE);
  }
}

/** Replaces a symmetric `matrix` by Q matrix Qᵀ. Both have room for whole panels, and `work` for two such matrices. */
export function congruence(size: i32, pitch: i32, q: usize, matrix: usize, work: usize): void {
  const half = at(work, pitch * pitch);
  pack(size, size, matrix, pitch, 1, work);
  gemmPacked((size + 3) & -4, size, size, q, pitch, 1, work, half, pitch, 0, 0);
  pack(size, size, q, 1, pitch, work);
  for (let row = 0; row < size; row += 8) {
    const end = min(size, row + 8);
    gemmPacked(
      (end - row + 3) & -4,
      end,
      size,
      at(half, row * pitch),
      pitch,
      1,
      work,
      at(matrix, row * pitch),
      pitch,
      0,
      0,
    );
  }
  mirror(size, matrix, pitch);
}
