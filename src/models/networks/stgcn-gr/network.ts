// STGCN-GR. Zhong et al. 2023, "A Spatio-Temporal Graph Convolutional Network for Gesture Recognition from High-Density
// Electromyography", https://arxiv.org/abs/2312.00553
//
// A gated convolution along each channel, then a convolution over the window's muscle network.
//   W = each node's k strongest |correlations|, undirected   Eq. 2   [batch, nodes, nodes]
//   H = P sigmoid(Q), where [P Q] = temporal * x             Eq. 6   [batch, nodes, steps, width]
//   Z = layer norm(ReLU(D^-1/2 (W + I) D^-1/2 H spatial))    Eq. 5   [batch, nodes, steps, width]
//   the mean of Z over the steps, then dense layers                  [batch, nodes x width]
//
// H, Z and the mean run as one operation, `spatioTemporalBlock`, so that their activations stay in the cache.
import { Type } from '@sinclair/typebox';
import * as tf from '@tensorflow/tfjs-core';
import { MyographError } from '../../../base/errors';
import type { ModelInput } from '../../../datasets/dataset';
import { correlationGraph, renormalised } from '../../../engine/ops/correlation-graph';
import { spatioTemporalBlock } from '../../../engine/ops/spatio-temporal';
import { edgesOf } from '../../../signal/graph-edges';
import { channelsFirst, dense, denseWeights, dropout, sequence } from '../layers';
import type { Layer, NetworkDefinition } from '../network';
import { asSeries, requireKernelFits } from '../time-series';
import { filled, type Weights } from '../weights';

const HEAD_WIDTH = 128;
/** The block keeps to the cache by itself, so this only spreads the cost of a call. */
const WINDOWS_PER_MICRO_BATCH = 8;

const settings = Type.Object({
  width: Type.Integer({ minimum: 1, maximum: 4096 }),
  kernelSamples: Type.Integer({ minimum: 1, maximum: 1024 }),
  dropout: Type.Number({ minimum: 0, exclusiveMaximum: 1 }),
});

/** Gives the paper's graph of each window, or, behind any other emg-graph, its fixed edges. */
function muscleNetwork(weights: Weights, { graph, channels }: ModelInput): Layer {
  if (!graph) {
    throw new MyographError(
      'BAD_INPUT',
      'STGCN-GR needs a graph. Wire an emg-graph of correlations before the trainer.',
    );
  }
  const { neighbours } = graph;
  if (neighbours !== undefined) return (x) => correlationGraph({ x }, { neighbours });
  const matrix = new Float32Array(channels * channels);
  for (const { source, target, weight } of edgesOf(graph)) {
    if (Math.max(source, target) >= channels) {
      throw new MyographError(
        'BAD_INPUT',
        `The graph has edges beyond the ${channels} channels. Use a graph for these electrodes.`,
      );
    }
    if (source !== target) matrix[target * channels + source] = Math.abs(weight);
  }
  const fixed = weights.constant(renormalised(tf.tensor(matrix, [1, channels, channels])));
  return () => fixed;
}

export const stgcnGr: NetworkDefinition<typeof settings> = {
  settings,

  build(weights, input, { width, kernelSamples, dropout: rate }) {
    requireKernelFits('STGCN-GR', input, kernelSamples);
    const temporal = denseWeights(weights, 'temporal', { inputs: kernelSamples, outputs: 2 * width });
    const spatial = denseWeights(weights, 'spatial', { inputs: width, outputs: width });
    const learnt = {
      temporal: temporal.weights,
      temporalBias: temporal.bias as tf.Tensor,
      spatial: spatial.weights,
      spatialBias: spatial.bias as tf.Tensor,
      gain: weights.add('norm.gain', [width], filled(1)),
      shift: weights.add('norm.shift', [width], filled(0)),
    };
    const features = input.channels * width;
    const hidden = dense(weights, 'head.dense', { inputs: features, outputs: HEAD_WIDTH, relu: true });
    const graphOf = muscleNetwork(weights, input);

    const block: Layer = (x, pass) => spatioTemporalBlock({ x, graph: graphOf(x, pass), ...learnt });
    const flatten: Layer = (x) => tf.reshape(x, [-1, features]);

    return {
      trunk: sequence(asSeries, channelsFirst, block, flatten),
      head: sequence(dropout(rate), hidden),
      embeddingWidth: HEAD_WIDTH,
      microBatch: WINDOWS_PER_MICRO_BATCH,
      wholeBatchHead: true,
    };
  },
};
