// Batch normalisation (Ioffe 2015) of [..., features] by the batch's own moments, with an optional ReLU.
import * as tf from '@tensorflow/tfjs-core';
import { allocate, kernel } from '../kernel';
import { defineOp } from '../op';
import { reluGradient } from './affine';

export const BATCH_NORM_EPSILON = 1e-5;

const columnMoments = kernel('columns', 'columnMoments');
const normalise = kernel('columns', 'batchNorm');
const normaliseGradient = kernel('columns', 'batchNormGradient');

const featuresOf = (x: tf.Tensor): number => x.shape[x.rank - 1];

function plainMoments(x: tf.Tensor): [tf.Tensor, tf.Tensor] {
  const rows = tf.reshape(x, [-1, featuresOf(x)]);
  const mean = tf.mean(rows, 0);
  return [mean, tf.mean(tf.square(tf.sub(rows, mean)), 0)];
}

/** [2, features]: the mean and the biased variance. */
export const batchMoments = defineOp<{ x: tf.Tensor }>({
  plain: ({ x }) => tf.stack(plainMoments(x)),

  tuned({ x }) {
    const output = allocate([2, featuresOf(x)]);
    columnMoments(x.size / featuresOf(x), featuresOf(x), x, output);
    return { output };
  },
});

/** `moments` must be `batchMoments` of the same x; the gradient of x includes the way through them. */
export const batchNormalise = defineOp<
  { x: tf.Tensor; gain: tf.Tensor; shift: tf.Tensor },
  { moments: tf.Tensor; relu?: boolean }
>({
  plain({ x, gain, shift }, { relu }) {
    const [mean, variance] = plainMoments(x);
    const y = tf.add(tf.mul(tf.sub(x, mean), tf.mul(gain, tf.rsqrt(tf.add(variance, BATCH_NORM_EPSILON)))), shift);
    return relu ? tf.relu(y) : y;
  },

  tuned({ x, gain, shift }, { moments, relu }) {
    const [rows, features] = [x.size / gain.size, gain.size];
    const output = allocate(x.shape);
    normalise(rows, features, x, moments, gain, shift, BATCH_NORM_EPSILON, relu, allocate([features]), output);
    return {
      output,
      saved: [x, moments, gain, relu ? output : undefined],
      backward(dy) {
        const dz = relu ? reluGradient(output, dy) : dy;
        const [work, dx, dGain, dShift] = [[features], x.shape, [features], [features]].map(allocate);
        normaliseGradient(rows, features, x, moments, gain, BATCH_NORM_EPSILON, dz, work, dx, dGain, dShift);
        return { x: dx, gain: dGain, shift: dShift };
      },
    };
  },
});
