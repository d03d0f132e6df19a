// Dropout whose mask is a hash of the seed and each element's index, so that it is never stored.
import * as tf from '@tensorflow/tfjs-core';
import { allocate, kernel } from '../kernel';
import { defineOp } from '../op';

const drop = kernel('elements', 'dropout');

const thresholdOf = (rate: number): number => Math.round(rate * 2 ** 24);

function hash24(value: number): number {
  const mixed = Math.imul(value ^ (value >>> 16), 0x7feb352d);
  return Math.imul(mixed ^ (mixed >>> 15), 0x846ca68b) >>> 8;
}

export const seededDropout = defineOp<{ x: tf.Tensor }, { rate: number; seed: number }>({
  plain({ x }, { rate, seed }) {
    const threshold = thresholdOf(rate);
    const mask = new Float32Array(x.size).map((_, index) => (hash24(seed + index) >= threshold ? 1 / (1 - rate) : 0));
    return tf.mul(x, tf.tensor(mask, x.shape));
  },

  tuned({ x }, { rate, seed }) {
    const masked = (values: tf.Tensor): tf.Tensor => {
      const result = allocate(x.shape);
      drop(x.size, values, seed, thresholdOf(rate), 1 / (1 - rate), result);
      return result;
    };
    return { output: masked(x), backward: (dy) => ({ x: masked(dy) }) };
  },
});
