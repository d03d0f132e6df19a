// A padded three-tap convolution along time by Winograd's F(6, 3): six steps take eight matrix products, not eighteen.
import * as tf from '@tensorflow/tfjs-core';
import { range } from '../../base/arrays';
import { allocate, allocateZeros, kernel } from '../kernel';
import { type MatrixView, multiply, rowsOf, transposeOf } from '../matrix';
import type { TunedResult } from '../op';
import { rowPitch } from '../row-pitch';
import { multiplyByWeights } from '../weighted-product';
import { affine, reluGradient } from './affine';
import { columnSums } from './mean-of-rows';

const [fromInput, toInput, toOutput, fromOutput] = ['fromInput', 'toInput', 'toOutput', 'fromOutput'].map((name) =>
  kernel('winograd', name),
);

const STEPS_PER_TILE = 6;
const PLANES = 8;
/** A shorter series would be mostly the padding of its tile. */
const LEAST_STEPS = 5;
/** G of Lavin and Gray 2016, [8, 3]. */
const TAPS_TO_PLANES = [
  90, 0, 0, -20, -20, -20, -20, 20, -20, 1, 2, 4, 1, -2, 4, 64, 32, 16, 64, -32, 16, 0, 0, 90,
].map((ninetieths) => ninetieths / 90);

export type ConvolutionInputs = { x: tf.Tensor; weights: tf.Tensor; bias?: tf.Tensor };

/** The kernels take whole vectors. */
export function suitsWinograd({ x, weights }: ConvolutionInputs): boolean {
  const [inputs, outputs] = [x, weights].map(({ shape, rank }) => shape[rank - 1]);
  return (x.shape[1] as number) >= LEAST_STEPS && inputs % 4 === 0 && outputs % 4 === 0;
}

function plane(tensor: tf.Tensor, index: number): MatrixView & { tensor: tf.Tensor } {
  const [, rows, row] = tensor.shape;
  return { tensor, offset: index * rows * row, row };
}

const transposed = (view: MatrixView): MatrixView => ({ ...view, row: 1, column: view.row });

/** x is [batch, time, ..., k], and the weights are [3 k, n]. */
export function winogradConvolution(
  { x, weights, bias }: ConvolutionInputs,
  { relu }: { relu?: boolean },
): TunedResult<ConvolutionInputs> {
  const [batch, time] = x.shape;
  const k = x.shape[x.rank - 1];
  const inner = x.size / (batch * time * k);
  const n = weights.shape[1] as number;
  const tiles = batch * inner * Math.ceil(time / STEPS_PER_TILE);
  const [ofInput, ofOutput] = [k, n].map((features) => [batch, time, inner, features, rowPitch(features)]);
  const planesOf = (features: number): tf.Tensor => allocate([PLANES, tiles, rowPitch(features)]);
  const [zeros, sink] = [allocateZeros([Math.max(k, n)]), allocateZeros([Math.max(k, n)])];

  const g = tf.tensor(TAPS_TO_PLANES, [PLANES, 3]);
  const u = tf.reshape(affine({ x: g, weights: tf.reshape(weights, [3, k * n]) }, {}), [PLANES, k, n]);
  const [v, m, output] = [planesOf(k), planesOf(n), allocate(x.shape.with(-1, n))];
  fromInput(...ofInput, x, zeros, v);
  for (const index of range(PLANES)) {
    multiplyByWeights({ m: tiles, n, k, a: plane(v, index), b: plane(u, index), c: plane(m, index) });
  }
  toOutput(...ofOutput, m, bias ?? zeros, relu ? 0 : -Infinity, sink, output);

  return {
    output,
    saved: [g, u, v, zeros, sink, relu ? output : undefined],
    backward(dOutput, needed) {
      const dy = relu ? reluGradient(output, dOutput) : dOutput;
      const [dm, dv] = [n, k].map(planesOf);
      const [du, dx, dWeights] = [u.shape, x.shape, weights.shape].map(allocate);
      fromOutput(...ofOutput, dy, zeros, dm);
      for (const index of range(PLANES)) {
        const slopes = plane(dm, index);
        multiply({ m: k, n, k: tiles, a: transposed(plane(v, index)), b: slopes, c: plane(du, index) });
        if (needed.x)
          multiply({ m: tiles, n: k, k: n, a: slopes, b: transposed(plane(u, index)), c: plane(dv, index) });
      }
      if (needed.x) toInput(...ofInput, dv, zeros, sink, dx);
      multiply({ m: 3, n: k * n, k: PLANES, a: transposeOf(g, 3), b: rowsOf(du, k * n), c: rowsOf(dWeights, k * n) });
      return { x: dx, weights: dWeights, bias: bias && columnSums(dy, n) };
    },
  };
}
