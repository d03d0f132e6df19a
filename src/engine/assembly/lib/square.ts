// Square matrices [size, size] and their rows. Nothing here writes past the end of what it is given.

import { gemm } from '../../../numeric/assembly/lib/gemm';
import { at, dot, keepFirst, madd, storeFirst, sumLanes, transposeBlock } from '../../../numeric/assembly/lib/simd';
import { transpose } from '../matrix';
import { exponential } from './exp';

const PRODUCT_BLOCK: i32 = 16;
/** Smaller shares count as this, so that their products are not subnormal numbers, which are slow. */
const LEAST_EXPONENT: f32 = -30;

export function total(count: i32, x: usize): f32 {
  let sum = f32x4.splat(0);
  let i = 0;
  for (; i + 4 <= count; i += 4) sum = f32x4.add(sum, v128.load(at(x, i)));
  return sumLanes(f32x4.add(sum, keepFirst(v128.load(at(x, i)), count - i)));
}

/** y = gain x. */
export function scaled(count: i32, x: usize, gain: f32, y: usize): void {
  for (let i = 0; i < count; i += 4) storeFirst(at(y, i), f32x4.mul(v128.load(at(x, i)), f32x4.splat(gain)), count - i);
}

/** y = xGain x + yGain y. */
export function blend(count: i32, x: usize, xGain: f32, y: usize, yGain: f32): void {
  for (let i = 0; i < count; i += 4) {
    const kept = f32x4.mul(v128.load(at(y, i)), f32x4.splat(yGain));
    storeFirst(at(y, i), madd(v128.load(at(x, i)), f32x4.splat(xGain), kept), count - i);
  }
}

/** y = gain (x + x^T). */
export function symmetrise(size: i32, x: usize, gain: f32, y: usize): void {
  transpose(1, size, size, x, y);
  blend(size * size, x, gain, y, gain);
}

/** Copies the upper triangle onto the lower. */
export function mirror(size: i32, x: usize): void {
  const rowBytes = at(0, size);
  for (let row = 0; row < size; row++) {
    const corner = row < (size & -4) ? row & -4 : 0;
    if (row === corner) {
      for (let j = 0; j < row; j += 4) transposeBlock(at(x, j * size + row), rowBytes, at(x, row * size + j), rowBytes);
    }
    for (let j = corner; j < row; j++) store<f32>(at(x, row * size + j), load<f32>(at(x, j * size + row)));
  }
}

/** C = A B, for little more than half of the work, where that is known to be symmetric. A is [size, depth]. */
export function symmetricProduct(size: i32, depth: i32, a: usize, b: usize, bRow: i32, bColumn: i32, c: usize): void {
  for (let column = 0; column < size; column += PRODUCT_BLOCK) {
    const end = min(column + PRODUCT_BLOCK, size);
    gemm(end, end - column, depth, a, depth, 1, at(b, column * bColumn), bRow, bColumn, at(c, column), size, 0, 0);
  }
  mirror(size, c);
}

/** Each row becomes the softmax of its values, taking those below `floor` as `floor`. */
export function softmaxRows(size: i32, x: usize, floor: f32): void {
  const least = f32x4.splat(floor);
  for (let row = x; row < at(x, size * size); row = at(row, size)) {
    let highest = least;
    let j = 0;
    for (; j + 4 <= size; j += 4) highest = f32x4.pmax(highest, v128.load(at(row, j)));
    for (; j < size; j++) highest = f32x4.pmax(highest, v128.load32_splat(at(row, j)));
    highest = f32x4.pmax(highest, v128.shuffle<f32>(highest, highest, 2, 3, 0, 1));
    highest = f32x4.pmax(highest, v128.shuffle<f32>(highest, highest, 1, 0, 3, 2));
    const lowest = f32x4.pmax(least, f32x4.add(highest, f32x4.splat(LEAST_EXPONENT)));
    for (j = 0; j < size; j += 4) {
      storeFirst(at(row, j), exponential(f32x4.sub(f32x4.pmax(v128.load(at(row, j)), lowest), highest)), size - j);
    }
    scaled(size, row, 1 / total(size, row), row);
  }
}

export function softmaxRowsGradient(size: i32, y: usize, dy: usize, dx: usize): void {
  for (let row = 0; row < size * size; row += size) {
    const mean = f32x4.splat(dot(size, at(y, row), at(dy, row)));
    for (let i = row; i < row + size; i += 4) {
      storeFirst(at(dx, i), f32x4.mul(v128.load(at(y, i)), f32x4.sub(v128.load(at(dy, i)), mean)), row + size - i);
    }
  }
}
