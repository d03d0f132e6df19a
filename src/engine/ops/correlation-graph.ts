// Each window's own graph, ready for a graph convolution: [batch, nodes, samples] to [batch, nodes, nodes].
// It has the edges that graph/correlation.ts gives a message, and comes before any gradient.
import * as tf from '@tensorflow/tfjs-core';
import { range } from '../../base/arrays';
import { countFlops } from '../flops';
import { address } from '../heap';
import { allocate, kernel } from '../kernel';
import { defineOp } from '../op';
import { rowPitch } from '../row-pitch';

const graphOfWindow = kernel('correlation', 'correlationGraph');

/** D^-1/2 (W + I) D^-1/2 of [batch, nodes, nodes], with each edge in both directions. Plain operations only. */
export function renormalised(weights: tf.Tensor): tf.Tensor {
  const looped = tf.add(tf.maximum(weights, tf.transpose(weights, [0, 2, 1])), tf.eye(weights.shape[1] as number));
  const scales = tf.rsqrt(tf.sum(looped, -1));
  return tf.mul(looped, tf.mul(tf.expandDims(scales, 1), tf.expandDims(scales, 2)));
}

/** A node keeps its `neighbours` strongest absolute correlations, or all if there are fewer. A flat one has none. */
export const correlationGraph = defineOp<{ x: tf.Tensor }, { neighbours: number }>({
  plain({ x }, { neighbours }) {
    const [batch, nodes] = x.shape;
    const shifted = tf.sub(x, tf.slice(x, [0, 0, 0], [batch, nodes, 1]));
    const centred = tf.sub(shifted, tf.mean(shifted, -1, true));
    const unit = tf.mul(centred, tf.rsqrt(tf.maximum(tf.sum(tf.square(centred), -1, true), 1e-24)));
    const strength = tf.mul(tf.abs(tf.matMul(unit, unit, false, true)), tf.sub(1, tf.eye(nodes)));
    const weakest = tf.min(tf.topk(strength, Math.min(neighbours, nodes)).values, -1, true);
    return renormalised(tf.mul(strength, tf.cast(tf.greaterEqual(strength, weakest), 'float32')));
  },

  tuned({ x }, { neighbours }) {
    const [batch, nodes, samples] = x.shape;
    const pitch = rowPitch(samples);
    const output = allocate([batch, nodes, nodes]);
    const work = [[nodes, pitch], [nodes], [nodes]].map(allocate);
    countFlops(batch * nodes * nodes * samples);
    for (const window of range(batch)) {
      const [from, to] = [address(x, window * nodes * samples), address(output, window * nodes * nodes)];
      graphOfWindow(nodes, samples, Math.min(neighbours, nodes), pitch, from, ...work, to);
    }
    return { output };
  },
});
