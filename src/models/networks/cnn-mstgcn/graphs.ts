// The two graphs of CNN-MSTGCN (Xu 2024, Eq. 1 to 3). Each gives the Chebyshev terms of its scaled Laplacian.
import * as tf from '@tensorflow/tfjs-core';
import { MyographError } from '../../../base/errors';
import type { ModelInput } from '../../../datasets/dataset';
import { chebyshevTerms, polynomialsOf } from '../../../engine/ops/chebyshev';
import { graphLoss, learnedGraph } from '../../../engine/ops/learned-graph';
import { symmetricEigen } from '../../../numeric/eigen';
import { edgesOf } from '../../../signal/graph-edges';
import type { Edge } from '../../../signal/graph-types';
import type { Layer } from '../network';
import type { Weights } from '../weights';
import { smallWeights } from './attention';

/** Electrodes that are joined only to themselves have no eigenvalue above this. */
const LEAST_EIGENVALUE = 1e-6;

/** Eq. 2 and 3: a graph for each window of the context. */
export function functionalGraph(weights: Weights, features: number, degree: number, lossWeight: number): Layer {
  const w = weights.add('functional.w', [features], smallWeights);
  return (x, { training }) => {
    const graph = learnedGraph({ x, w });
    if (lossWeight > 0) training?.addLoss(graphLoss({ x, graph }, { weight: lossWeight }));
    return chebyshevTerms({ graph }, { degree });
  };
}

/** 2 L / its largest eigenvalue - I, where L = I - D^-1/2 A D^-1/2 and A is made undirected. */
function scaledLaplacian(nodes: number, edges: Required<Edge>[]): Float32Array {
  const adjacency = new Float64Array(nodes * nodes);
  const degrees = new Float64Array(nodes);
  for (const { source, target, weight } of edges) {
    adjacency[source * nodes + target] += weight;
    adjacency[target * nodes + source] += weight;
    degrees[source] += weight;
    degrees[target] += weight;
  }
  const identity = (index: number): number => Number(index % (nodes + 1) === 0);
  const data = adjacency.map(
    (weight, i) => identity(i) - (weight && weight / Math.sqrt(degrees[Math.floor(i / nodes)] * degrees[i % nodes])),
  );
  const largest = Math.max(LEAST_EIGENVALUE, ...symmetricEigen({ rows: nodes, columns: nodes, data }).values);
  return Float32Array.from(data, (value, i) => (2 * value) / largest - identity(i));
}

/** Eq. 1 is emg-graph's kind "distance". Any other fixed graph can take its place. */
export function distanceGraph(weights: Weights, { graph, channels: nodes }: ModelInput, degree: number): Layer {
  const edges = graph && graph.neighbours === undefined ? edgesOf(graph) : undefined;
  if (!edges?.every(({ source, target, weight }) => source < nodes && target < nodes && weight > 0)) {
    throw new MyographError(
      'BAD_INPUT',
      `CNN-MSTGCN needs fixed edges between its ${nodes} channels. Wire an emg-graph of kind distance before the trainer.`,
    );
  }
  const laplacian = tf.tensor(scaledLaplacian(nodes, edges), [1, nodes, nodes]);
  const terms = weights.constant(tf.reshape(polynomialsOf(laplacian, degree), [degree, nodes, nodes]));
  return () => terms;
}
