// The temporal and spatial attention of CNN-MSTGCN (Xu 2024, Eq. 5 and 6), from x [batch, context, nodes, features].
import * as tf from '@tensorflow/tfjs-core';
import { affine } from '../../../engine/ops/affine';
import { attention } from '../../../engine/ops/attention';
import { channelsFirst as swapLastAxes } from '../layers';
import { uniform, type Weights } from '../weights';

export interface Sizes {
  context: number;
  nodes: number;
  features: number;
}

/** Mixes the windows of [batch, context, ...] by Q. */
export type Attend = (values: tf.Tensor) => tf.Tensor;

export const smallWeights = uniform(0.05);

const times = (x: tf.Tensor, weights: tf.Tensor): tf.Tensor => affine({ x, weights }, {});
const shaped = (x: tf.Tensor, ...shape: number[]): tf.Tensor => tf.reshape(x, [x.shape[0], ...shape]);

/** Eq. 5: Q = softmax(B sigmoid((x^T U1) U2 (U3 x) + b)), [context, context]. Each column adds up to 1. */
export function temporalAttention(weights: Weights, { context, nodes, features }: Sizes): (x: tf.Tensor) => Attend {
  const add = (name: string, ...shape: number[]): tf.Tensor => weights.add(`temporal.${name}`, shape, smallWeights);
  const [u1, u2, u3] = [add('u1', nodes, 1), add('u2', features, nodes), add('u3', features, 1)];
  const [mix, bias] = [add('mix', context, context), add('bias', context, context)];

  return (x) => {
    const left = times(shaped(times(swapLastAxes(x), u1), context, features), u2); // [batch, context, nodes]
    const right = shaped(times(x, u3), context, nodes);
    const transposedQ = attention({ scores: tf.matMul(left, right, false, true), bias, mix }, { transposed: true });
    return (values) => tf.reshape(tf.matMul(transposedQ, shaped(values, context, -1)), values.shape);
  };
}

/** Eq. 6: P = softmax(B sigmoid((x Q V1) V2 (V3 x Q)^T + b)), [nodes, nodes]. Each row adds up to 1. */
export function spatialAttention(
  weights: Weights,
  { context, nodes, features }: Sizes,
): (x: tf.Tensor, attend?: Attend) => tf.Tensor {
  const add = (name: string, ...shape: number[]): tf.Tensor => weights.add(`spatial.${name}`, shape, smallWeights);
  const [v1, v2, v3] = [add('v1', context, 1), add('v2', features, context), add('v3', features, 1)];
  const [mix, bias] = [add('mix', nodes, nodes), add('bias', nodes, nodes)];

  return (x, attend = (values) => values) => {
    // All of these products are linear, so V2 and V3 go first and leave little for Q and V1.
    const projected = attend(shaped(times(x, v2), context, nodes * context));
    const left = shaped(times(swapLastAxes(projected), v1), nodes, context);
    const right = attend(shaped(times(x, v3), context, nodes));
    return attention({ scores: tf.matMul(left, right), bias, mix }, { transposed: false });
  };
}
