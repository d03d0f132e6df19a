// (clip(x, lowest, highest) - mean) x gain for each channel of [..., channels]. It comes before any gradient.
import * as tf from '@tensorflow/tfjs-core';
import { allocate, kernel } from '../kernel';
import { defineOp } from '../op';

const scale = kernel('columns', 'scale');

/** `scaling` is [4, channels]: lowest, highest, mean, gain. */
export const scaleChannels = defineOp<{ x: tf.Tensor; scaling: tf.Tensor }>({
  plain({ x, scaling }) {
    const [lowest, highest, mean, gain] = tf.unstack(scaling);
    return tf.mul(tf.sub(tf.minimum(tf.maximum(x, lowest), highest), mean), gain);
  },

  tuned({ x, scaling }) {
    const [, channels] = scaling.shape as [number, number];
    const output = allocate(x.shape);
    scale(x.size / channels, channels, x, scaling, output);
    return { output };
  },
});
