// x W + b over the last axis, with an optional ReLU: [..., inputs] to [..., outputs].
import * as tf from '@tensorflow/tfjs-core';
import { allocate, kernel } from '../kernel';
import { multiply, type Product, rowsOf, transposeOf } from '../matrix';
import { defineOp } from '../op';
import { multiplyByWeights } from '../weighted-product';
import { columnSums } from './mean-of-rows';

const maskByOutput = kernel('elements', 'reluGradient');

/** For tuned forms: the gradient before a ReLU whose output was `y`. */
export function reluGradient(y: tf.Tensor, dy: tf.Tensor): tf.Tensor {
  const dx = allocate(y.shape);
  maskByOutput(y.size, y, dy, dx);
  return dx;
}

function product(shape: number[], m: number, n: number, k: number, a: Product['a'], b: Product['b']): tf.Tensor {
  const result = allocate(shape);
  multiply({ m, n, k, a, b, c: rowsOf(result, n) });
  return result;
}

export type AffineOptions = Pick<Product, 'relu' | 'skipZeros'>;

export const affine = defineOp<{ x: tf.Tensor; weights: tf.Tensor; bias?: tf.Tensor }, AffineOptions>({
  plain({ x, weights, bias }, { relu }) {
    const [inputs, outputs] = weights.shape;
    const linear = tf.matMul(tf.reshape(x, [-1, inputs]), weights);
    const shifted = bias ? tf.add(linear, bias) : linear;
    return tf.reshape(relu ? tf.relu(shifted) : shifted, [...x.shape.slice(0, -1), outputs]);
  },

  tuned({ x, weights, bias }, { relu, skipZeros }) {
    const [k, n] = weights.shape;
    tf.util.assert(x.shape.at(-1) === k, () => `[${x.shape}] does not fit weights [${weights.shape}].`);
    const m = x.size / k;
    const output = allocate([...x.shape.slice(0, -1), n]);
    const b = { tensor: weights, row: n };
    multiplyByWeights({ m, n, k, a: rowsOf(x, k), b, c: rowsOf(output, n), bias, relu, skipZeros });
    return {
      output,
      saved: [x, weights, relu ? output : undefined],
      backward(dy, needed) {
        const dz = relu ? reluGradient(output, dy) : dy;
        return {
          x: needed.x ? product(x.shape, m, k, n, rowsOf(dz, n), transposeOf(weights, n)) : undefined,
          weights: needed.weights ? product([k, n], k, n, m, transposeOf(x, k), rowsOf(dz, n)) : undefined,
          bias: needed.bias ? columnSums(dz, n) : undefined,
        };
      },
    };
  },
});
