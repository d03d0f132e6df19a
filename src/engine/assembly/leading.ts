// Kernels for the first `count` of each row's features. Rows are written in order, so a store may run into the next.

import { at, keepFirst, madd, storeFirst, sumLanes } from '../../numeric/assembly/lib/simd';
import { exponential } from './lib/exp';

/** Strides are in floats. Without `from` it writes zeros. */
export function copyLeading(rows: i32, count: i32, from: usize, fromRow: i32, to: usize, toRow: i32): void {
  for (let row = 0; row < rows; row++) {
    for (let j = 0; j < count; j += 4) {
      storeFirst(at(to, row * toRow + j), from ? v128.load(at(from, row * fromRow + j)) : f32x4.splat(0), count - j);
    }
  }
}

/** x is [rows, features]; the scores, their softmax `shares` and y are [rows, count]. */
export function softmaxWeighted(
  rows: i32,
  features: i32,
  count: i32,
  x: usize,
  scores: usize,
  shares: usize,
  y: usize,
): void {
  for (let row = 0; row < rows; row++) {
    const start = at(0, row * count);
    let highest = v128.load32_splat(scores + start);
    let j = 0;
    for (; j + 4 <= count; j += 4) highest = f32x4.pmax(highest, v128.load(at(scores + start, j)));
    for (; j < count; j++) highest = f32x4.pmax(highest, v128.load32_splat(at(scores + start, j)));
    highest = f32x4.pmax(highest, v128.shuffle<f32>(highest, highest, 2, 3, 0, 1));
    highest = f32x4.pmax(highest, v128.shuffle<f32>(highest, highest, 1, 0, 3, 2));
    let total = f32x4.splat(0);
    for (j = 0; j < count; j += 4) {
      const power = keepFirst(exponential(f32x4.sub(v128.load(at(scores + start, j)), highest)), count - j);
      v128.store(at(shares + start, j), power);
      total = f32x4.add(total, power);
    }
    const inverse = f32x4.splat(1 / sumLanes(total));
    for (j = 0; j < count; j += 4) {
      const share = f32x4.mul(v128.load(at(shares + start, j)), inverse);
      v128.store(at(shares + start, j), share);
      v128.store(at(y + start, j), f32x4.mul(share, v128.load(at(x, row * features + j))));
    }
  }
}

/** Writes only the first `count` of each row of dx. */
export function softmaxWeightedGradient(
  rows: i32,
  features: i32,
  count: i32,
  shares: usize,
  y: usize,
  dy: usize,
  dx: usize,
  dScores: usize,
): void {
  for (let row = 0; row < rows; row++) {
    let sum = f32x4.splat(0);
    for (let j = 0, i = at(0, row * count); j < count; j += 4, i += 16) {
      sum = f32x4.add(sum, keepFirst(f32x4.mul(v128.load(dy + i), v128.load(y + i)), count - j));
    }
    const throughTotal = f32x4.splat(-sumLanes(sum));
    for (let j = 0, i = at(0, row * count); j < count; j += 4, i += 16) {
      const share = v128.load(shares + i);
      storeFirst(at(dx, row * features + j), f32x4.mul(v128.load(dy + i), share), count - j);
      v128.store(dScores + i, madd(share, throughTotal, f32x4.mul(v128.load(dy + i), v128.load(y + i))));
    }
  }
}
