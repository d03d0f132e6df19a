// Activations and gates.
import * as tf from '@tensorflow/tfjs-core';
import { allocate, kernel } from '../kernel';
import { defineOp } from '../op';
import { reluGradient } from './affine';

const geluWithSlopes = kernel('activations', 'gelu');
const product = kernel('activations', 'product');
const sumRectified = kernel('activations', 'addRelu');
const gate = kernel('activations', 'gatedLinear');
const gateGradient = kernel('activations', 'gatedLinearGradient');

/** GELU (Hendrycks 2016) in its exact form: x times the normal distribution's share below x. */
export const gelu = defineOp<{ x: tf.Tensor }>({
  plain: ({ x }) => tf.mul(tf.mul(x, 0.5), tf.add(tf.erf(tf.mul(x, Math.SQRT1_2)), 1)),

  tuned({ x }) {
    const [output, slopes] = [x.shape, x.shape].map(allocate);
    geluWithSlopes(x.size, x, output, slopes);
    return {
      output,
      saved: [slopes],
      backward(dy) {
        const dx = allocate(x.shape);
        product(x.size, slopes, dy, dx);
        return { x: dx };
      },
    };
  },
});

/** GLU (Dauphin 2017), [..., 2 width] to [..., width]: the first half times the sigmoid of the second. */
export const gatedLinear = defineOp<{ x: tf.Tensor }>({
  plain({ x }) {
    const [values, gates] = tf.split(x, 2, x.rank - 1);
    return tf.mul(values, tf.sigmoid(gates));
  },

  tuned({ x }) {
    const width = x.shape[x.rank - 1] / 2;
    const shape = x.shape.with(-1, width);
    const [output, gates] = [shape, shape].map(allocate);
    gate(output.size / width, width, x, gates, output);
    return {
      output,
      saved: [gates, output],
      backward(dy) {
        const dx = allocate(x.shape);
        gateGradient(output.size / width, width, gates, output, dy, dx);
        return { x: dx };
      },
    };
  },
});

/** ReLU(a + b), for two tensors of one shape. */
export const addRelu = defineOp<{ a: tf.Tensor; b: tf.Tensor }>({
  plain: ({ a, b }) => tf.relu(tf.add(a, b)),

  tuned({ a, b }) {
    const output = allocate(a.shape);
    sumRectified(a.size, a, b, output);
    return {
      output,
      saved: [output],
      backward(dy) {
        const slopes = reluGradient(output, dy);
        return { a: slopes, b: slopes };
      },
    };
  },
});
