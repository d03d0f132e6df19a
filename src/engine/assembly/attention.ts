// Attention matrices [count, size, size]: the softmax of mix x sigmoid(scores + bias).

import { gemm } from '../../numeric/assembly/lib/gemm';
import { at, storeFirst } from '../../numeric/assembly/lib/simd';
import { ACCUMULATE } from '../../numeric/assembly/lib/tiles';
import { sigmoid } from './lib/exp';
import { softmaxRows, softmaxRowsGradient } from './lib/square';

/** `gates` receives the sigmoids. With `transposed`, the product is transposed before its rows are normalised. */
export function attention(
  count: i32,
  size: i32,
  scores: usize,
  bias: usize,
  mix: usize,
  transposed: bool,
  gates: usize,
  y: usize,
): void {
  const area = size * size;
  for (let start = 0; start < count * area; start += area) {
    const gate = at(gates, start);
    for (let i = 0; i < area; i += 4) {
      v128.store(at(gate, i), sigmoid(f32x4.add(v128.load(at(scores, start + i)), v128.load(at(bias, i)))));
    }
    if (transposed) gemm(size, size, size, gate, 1, size, mix, 1, size, at(y, start), size, 0, 0);
    else gemm(size, size, size, mix, size, 1, gate, size, 1, at(y, start), size, 0, 0);
    softmaxRows(size, at(y, start), -Infinity);
  }
}

/** Adds to `dMix`. `work` is [size, size]. */
export function attentionGradient(
  count: i32,
  size: i32,
  mix: usize,
  transposed: bool,
  gates: usize,
  y: usize,
  dy: usize,
  work: usize,
  dScores: usize,
  dMix: usize,
): void {
  const area = size * size;
  const row = transposed ? 1 : size;
  const column = transposed ? size : 1;
  for (let start = 0; start < count * area; start += area) {
    softmaxRowsGradient(size, at(y, start), at(dy, start), work);
    gemm(size, size, size, work, row, column, at(gates, start), 1, size, dMix, size, 0, ACCUMULATE);
    gemm(size, size, size, mix, 1, size, work, row, column, at(dScores, start), size, 0, 0);
    for (let i = start; i < start + area; i += 4) {
      const gate = v128.load(at(gates, i));
      const slope = f32x4.mul(gate, f32x4.sub(f32x4.splat(1), gate));
      storeFirst(at(dScores, i), f32x4.mul(v128.load(at(dScores, i)), slope), start + area - i);
    }
  }
}
