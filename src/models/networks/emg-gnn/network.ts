// EMG-GNN. Massa, Riboni and Nazarpour 2022, "Graph Neural Networks for HD EMG-based Movement Intention Recognition:
// An Initial Investigation", https://doi.org/10.1109/RASSE54974.2022.9989657
//
//   Each electrode is a node, and its samples are its features                    [batch, nodes, samples]
//   7 SAGE convolutions, x_i = W_n mean(incoming x_j) + W_r x_i + b, with ReLU    [batch, nodes, 109]
//   The mean over the nodes                                                       [batch, 109]
//   An MLP of three dense layers, the first two with batch norm and ReLU          [batch, 109]
//
// W_n is stacked on W_r, which makes a convolution one product.
import { Type } from '@sinclair/typebox';
import * as tf from '@tensorflow/tfjs-core';
import { range } from '../../../base/arrays';
import { MyographError } from '../../../base/errors';
import type { ModelInput } from '../../../datasets/dataset';
import {
  meanWithNeighbours,
  type Neighbourhood,
  neighbourhoodOf,
  withNeighbours,
} from '../../../engine/ops/with-neighbours';
import { edgesOf } from '../../../signal/graph-edges';
import { channelsFirst, dense, denseBatchNorm, dropout, sequence } from '../layers';
import type { Layer, NetworkDefinition } from '../network';
import type { Weights } from '../weights';

const ROWS_PER_MICRO_BATCH = 512;

const settings = Type.Object({
  width: Type.Integer({ minimum: 1, maximum: 4096 }),
  depth: Type.Integer({ minimum: 1, maximum: 64 }),
  dropout: Type.Number({ minimum: 0, exclusiveMaximum: 1 }),
});

function fixedGraph(weights: Weights, { graph, channels, layout }: ModelInput): Neighbourhood {
  if (!graph || graph.neighbours !== undefined) {
    throw new MyographError(
      'BAD_INPUT',
      'EMG-GNN needs fixed edges. Wire an emg-graph with a grid, a ring or an edge list before the trainer.',
    );
  }
  const edges = edgesOf(graph);
  if (edges.some(({ source, target }) => Math.max(source, target) >= channels)) {
    throw new MyographError(
      'BAD_INPUT',
      `The graph has edges beyond the ${channels} channels. Use a graph for these electrodes.`,
    );
  }
  const neighbourhood = neighbourhoodOf(channels, edges, layout);
  weights.constant(neighbourhood.incoming);
  weights.constant(neighbourhood.outgoing);
  if (neighbourhood.sweeps) weights.constant(neighbourhood.sweeps);
  return neighbourhood;
}

export const emgGnn: NetworkDefinition<typeof settings> = {
  settings,

  build(weights, input, { width, depth, dropout: rate }) {
    const graph = fixedGraph(weights, input);
    const features = input.context * input.samples;

    const nodeFeatures: Layer = (windows) => channelsFirst(tf.reshape(windows, [-1, features, input.channels]));
    const neighbours: Layer = (x, { edgeWeights }) => withNeighbours({ x, edgeWeights }, graph);
    const meanOfNodes: Layer = (x, { edgeWeights }) => meanWithNeighbours({ x, edgeWeights }, graph);
    const sage = (layer: number): Layer => {
      const fanIn = layer === 0 ? features : width;
      const last = layer === depth - 1;
      const sizes = { inputs: 2 * fanIn, outputs: width, fanIn };
      // After training, most features that leave a ReLU are zero on neighbouring electrodes alike.
      const linear = dense(weights, `sage${layer + 1}`, { ...sizes, relu: !last, skipZeros: layer > 0 });
      // The last convolution is linear, so the mean can come before its product and spare all nodes but one.
      return sequence(last ? meanOfNodes : neighbours, linear);
    };
    const square = { inputs: width, outputs: width };

    return {
      trunk: sequence(nodeFeatures, ...range(depth).map(sage)),
      head: sequence(
        denseBatchNorm(weights, 'head.dense1', { ...square, relu: true }),
        denseBatchNorm(weights, 'head.dense2', { ...square, relu: true }),
        dense(weights, 'head.dense3', square),
        dropout(rate),
      ),
      toleratesRounding: true,
      embeddingWidth: width,
      microBatch: Math.ceil(ROWS_PER_MICRO_BATCH / input.channels),
      wholeBatchHead: true,
    };
  },
};
