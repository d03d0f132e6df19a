// The layers that several networks share. Weights start as PyTorch's do.
import * as tf from '@tensorflow/tfjs-core';
import { overwrite, valuesOf } from '../../engine/in-place';
import { type AffineOptions, affine } from '../../engine/ops/affine';
import { BATCH_NORM_EPSILON, batchMoments, batchNormalise } from '../../engine/ops/batch-norm';
import { seededDropout } from '../../engine/ops/dropout';
import type { Layer, Pass } from './network';
import { filled, uniform, type Weights } from './weights';

export interface DenseOptions extends AffineOptions {
  inputs: number;
  outputs: number;
  /** True unless given. */
  bias?: boolean;
  /** Sets the spread of the first weights; `inputs` unless given. */
  fanIn?: number;
}

/** `name.weights` is [inputs, outputs], the transpose of PyTorch's; `name.bias` is [outputs]. */
export function denseWeights(
  weights: Weights,
  name: string,
  { inputs, outputs, bias = true, fanIn = inputs }: DenseOptions,
): { weights: tf.Tensor; bias?: tf.Tensor } {
  const initialiser = uniform(1 / Math.sqrt(fanIn));
  return {
    weights: weights.add(`${name}.weights`, [inputs, outputs], initialiser),
    bias: bias ? weights.add(`${name}.bias`, [outputs], initialiser) : undefined,
  };
}

/** [..., inputs] to [..., outputs]. */
export function dense(weights: Weights, name: string, options: DenseOptions): Layer {
  const own = denseWeights(weights, name, options);
  return (x) => affine({ x, ...own }, options);
}

/** A dense layer, then batch norm, then the optional ReLU. Outside training the norm is folded into the weights. */
export function denseBatchNorm(weights: Weights, name: string, options: DenseOptions & { firstGain?: number }): Layer {
  const { outputs, relu, firstGain = 1 } = options;
  const own = denseWeights(weights, name, options);
  const gain = weights.add(`${name}.gain`, [outputs], filled(firstGain));
  const shift = weights.add(`${name}.shift`, [outputs], filled(0));
  // [2, outputs]: the running mean and variance.
  const running = weights.state(`${name}.moments`, [2, outputs], (_, index) => (index < outputs ? 0 : 1));

  return (x, { training }) => {
    if (!training) {
      const [mean, variance] = tf.unstack(running);
      const scale = tf.mul(gain, tf.rsqrt(tf.add(variance, BATCH_NORM_EPSILON)));
      const bias = tf.add(tf.mul(tf.sub(own.bias ?? 0, mean), scale), shift);
      return affine({ x, weights: tf.mul(own.weights, scale), bias }, { relu });
    }
    const linear = affine({ x, ...own }, {});
    const moments = batchMoments({ x: linear });
    const rows = linear.size / outputs;
    const unbiased = rows / Math.max(rows - 1, 1);
    const seen = valuesOf(moments);
    overwrite(
      running,
      valuesOf(running).map((old, i) => old + training.momentum * (seen[i] * (i < outputs ? 1 : unbiased) - old)),
    );
    return batchNormalise({ x: linear, gain, shift }, { moments, relu });
  };
}

export function dropout(rate: number): Layer {
  return (x, { training }) =>
    training?.random && rate > 0 ? seededDropout({ x }, { rate, seed: training.random.below(2 ** 31) }) : x;
}

export function sequence(...layers: Layer[]): Layer {
  return (x: tf.Tensor, pass: Pass) => layers.reduce((value, layer) => layer(value, pass), x);
}

/** Windows [..., samples, channels] to [..., channels, samples]. */
export function channelsFirst(windows: tf.Tensor): tf.Tensor {
  const last = windows.rank - 1;
  return tf.transpose(windows, [...windows.shape.keys()].with(last - 1, last).with(last, last - 1));
}
