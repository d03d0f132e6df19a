// Layer normalisation (Ba 2016) over the last axis of [..., features].
import * as tf from '@tensorflow/tfjs-core';
import { allocate, allocateZeros, kernel } from '../kernel';
import { defineOp } from '../op';
import { columnSums } from './mean-of-rows';

export const LAYER_NORM_EPSILON = 1e-5;

const normalise = kernel('layer-norm', 'layerNorm');
const normaliseGradient = kernel('layer-norm', 'layerNormGradient');

/** `gain` and `shift` are [features]. Give both or neither. */
export const layerNorm = defineOp<{ x: tf.Tensor; gain?: tf.Tensor; shift?: tf.Tensor }>({
  plain({ x, gain, shift }) {
    const centred = tf.sub(x, tf.mean(x, -1, true));
    const normal = tf.mul(centred, tf.rsqrt(tf.add(tf.mean(tf.square(centred), -1, true), LAYER_NORM_EPSILON)));
    return gain && shift ? tf.add(tf.mul(normal, gain), shift) : normal;
  },

  tuned({ x, gain, shift }) {
    const features = x.shape[x.rank - 1];
    const rows = x.size / features;
    const [output, moments] = [x.shape, [rows, 2]].map(allocate);
    normalise(rows, features, x, gain, shift, LAYER_NORM_EPSILON, moments, output);
    return {
      output,
      saved: [x, gain, moments],
      backward(dy) {
        const [dx, dGain] = [allocate(x.shape), gain && allocateZeros([features])];
        normaliseGradient(rows, features, x, gain, moments, dy, dx, dGain);
        return { x: dx, gain: dGain, shift: shift && columnSums(dy, features) };
      },
    };
  },
});
