// Operations on the first few of [..., features], for a partial convolution.
import * as tf from '@tensorflow/tfjs-core';
import { allocate, allocateZeros, kernel } from '../kernel';
import { defineOp } from '../op';

const copyLeading = kernel('leading', 'copyLeading');
const weigh = kernel('leading', 'softmaxWeighted');
const weighGradient = kernel('leading', 'softmaxWeightedGradient');

/** Rows, features, and how many of them lead. */
function sizesOf(x: tf.Tensor, leading: tf.Tensor): number[] {
  const features = x.shape[x.rank - 1];
  return [x.size / features, features, leading.shape[leading.rank - 1]];
}

/** The leading features of x, each times the softmax of its score. The result has the shape of `scores`. */
export const softmaxWeighted = defineOp<{ x: tf.Tensor; scores: tf.Tensor }>({
  plain: ({ x, scores }) => tf.mul(tf.slice(x, 0, scores.shape), tf.softmax(scores)),

  tuned({ x, scores }) {
    const sizes = sizesOf(x, scores);
    const [output, shares] = [scores.shape, scores.shape].map(allocate);
    weigh(...sizes, x, scores, shares, output);
    return {
      output,
      saved: [shares, output],
      backward(dy) {
        const [dx, dScores] = [allocateZeros(x.shape), allocate(scores.shape)];
        weighGradient(...sizes, shares, output, dy, dx, dScores);
        return { x: dx, scores: dScores };
      },
    };
  },
});

/** x with its leading features replaced. */
export const withLeading = defineOp<{ x: tf.Tensor; leading: tf.Tensor }>({
  plain({ x, leading }) {
    const [, features, count] = sizesOf(x, leading);
    return tf.concat([leading, tf.split(x, [count, features - count], x.rank - 1)[1]], x.rank - 1);
  },

  tuned({ x, leading }) {
    const [rows, features, count] = sizesOf(x, leading);
    const replaced = (all: tf.Tensor, first?: tf.Tensor): tf.Tensor => {
      const result = allocate(x.shape);
      copyLeading(1, x.size, all, 0, result, 0);
      copyLeading(rows, count, first, count, result, features);
      return result;
    };
    return {
      output: replaced(x, leading),
      backward(dy) {
        const dLeading = allocate(leading.shape);
        copyLeading(rows, count, dy, features, dLeading, count);
        return { x: replaced(dy), leading: dLeading };
      },
    };
  },
});
