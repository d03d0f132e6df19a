// A convolution along the second axis: [batch, time, ..., inputs] to [batch, steps, ..., outputs].
import * as tf from '@tensorflow/tfjs-core';
import { defineOp } from '../op';
import { affine } from './affine';
import { patches, type Slide } from './patches';
import { type ConvolutionInputs, suitsWinograd, winogradConvolution } from './winograd';

export interface ConvolutionOptions {
  /** 1 unless given. */
  stride?: number;
  /** Steps of zeros at each end; none unless given. */
  padding?: number;
  relu?: boolean;
}

const STILL: Slide = { size: 1, stride: 1, padding: 0 };

function byPatches({ x, weights, bias }: ConvolutionInputs, down: Slide, relu?: boolean): tf.Tensor {
  const [batch, time] = x.shape;
  const covered = patches({ x: tf.reshape(x, [batch, time, -1, x.shape[x.rank - 1]]) }, { down, across: STILL });
  const shape = [batch, covered.shape[1] as number, ...x.shape.slice(2, -1), -1];
  return affine({ x: tf.reshape(covered, shape), weights, bias }, { relu });
}

const threeTaps = defineOp<ConvolutionInputs, { relu?: boolean }>({
  plain: (inputs, { relu }) => byPatches(inputs, { size: 3, stride: 1, padding: 1 }, relu),
  tuned: winogradConvolution,
});

/** `weights` is [taps x inputs, outputs], earliest tap first; `bias` is [outputs]. */
export function temporalConvolution(
  inputs: ConvolutionInputs,
  { stride = 1, padding = 0, relu }: ConvolutionOptions,
): tf.Tensor {
  const { x, weights } = inputs;
  const size = weights.shape[0] / x.shape[x.rank - 1];
  if (size === 3 && stride === 1 && padding === 1 && suitsWinograd(inputs)) return threeTaps(inputs, { relu });
  return tf.tidy(() => byPatches(inputs, { size, stride, padding }, relu));
}
