// Sets the mean of its incoming neighbours beside each node: [batch, nodes, features] to [batch, nodes, 2 features].
import * as tf from '@tensorflow/tfjs-core';
import { groupBy, range } from '../../base/arrays';
import type { Edge, Layout } from '../../signal/graph-types';
import { allocate, kernel } from '../kernel';
import { defineOp } from '../op';
import { activeTrace } from '../replay';
import { GRID_STRIP, gridSweeps, sweepGrid } from './grid-neighbours';
import { meanOfRows } from './mean-of-rows';

const forward = kernel('neighbours', 'withNeighbours');
const nodeGradient = kernel('neighbours', 'nodeGradient');
const edgeGradient = kernel('neighbours', 'edgeGradient');

/** A fixed graph. Its tensors are the caller's to keep and to dispose of. */
export interface Neighbourhood {
  edges: readonly Edge[];
  /** For each edge, 1 / the in-degree of its target. */
  shares: Float32Array;
  /** The edges by target and by source, laid out as assembly/neighbours.ts says. */
  incoming: tf.Tensor;
  outgoing: tf.Tensor;
  /** Set if the graph is a whole grid with diagonals. */
  sweeps?: tf.Tensor;
}

export function neighbourhoodOf(nodes: number, edges: readonly Edge[], layout?: Layout): Neighbourhood {
  const degrees = new Int32Array(nodes);
  for (const { target } of edges) degrees[target]++;
  const shares = Float32Array.from(edges, ({ target }) => 1 / degrees[target]);
  const shareBits = new Int32Array(shares.buffer);
  const table = (own: 'source' | 'target', other: 'source' | 'target'): tf.Tensor => {
    const byNode = groupBy(range(edges.length), (edge) => edges[edge][own]);
    const lists = range(nodes).map((node) => byNode.get(node) ?? []);
    const starts = [0];
    for (const list of lists) starts.push(starts[starts.length - 1] + list.length);
    const entries = lists.flat().flatMap((edge) => [edges[edge][other], edge, shareBits[edge]]);
    return tf.tensor1d(Int32Array.from([...starts, ...entries]), 'int32');
  };
  const sweeps = layout && gridSweeps(nodes, edges, layout);
  return { edges, shares, incoming: table('target', 'source'), outgoing: table('source', 'target'), sweeps };
}

/** [rows, columns] with one entry for each edge. */
function edgeMatrix(
  { edges }: Neighbourhood,
  rows: number,
  columns: number,
  entry: (edge: Edge, index: number) => [number, number, number],
): tf.Tensor {
  const values = new Float32Array(rows * columns);
  edges.forEach((edge, index) => {
    const [row, column, value] = entry(edge, index);
    values[row * columns + column] += value;
  });
  return tf.tensor(values, [rows, columns]);
}

/** `edgeWeights` is [batch, edges]. It multiplies each message; the mean still divides by the plain in-degree. */
export const withNeighbours = defineOp<{ x: tf.Tensor; edgeWeights?: tf.Tensor }, Neighbourhood>({
  plain({ x, edgeWeights }, graph) {
    const [batch, nodes, features] = x.shape;
    const { shares } = graph;
    // With the nodes first, each step is one matrix product.
    const byNode = tf.reshape(tf.transpose(x, [1, 0, 2]), [nodes, -1]);
    let means: tf.Tensor;
    if (edgeWeights) {
      const send = edgeMatrix(graph, shares.length, nodes, ({ source }, edge) => [edge, source, 1]);
      const receive = edgeMatrix(graph, nodes, shares.length, ({ target }, edge) => [target, edge, shares[edge]]);
      const messages = tf.reshape(tf.matMul(send, byNode), [-1, batch, features]);
      const weighted = tf.mul(messages, tf.expandDims(tf.transpose(edgeWeights), 2));
      means = tf.matMul(receive, tf.reshape(weighted, [shares.length, -1]));
    } else {
      means = tf.matMul(
        edgeMatrix(graph, nodes, nodes, ({ source, target }, edge) => [target, source, shares[edge]]),
        byNode,
      );
    }
    return tf.concat([tf.transpose(tf.reshape(means, [nodes, batch, features]), [1, 0, 2]), x], 2);
  },

  tuned({ x, edgeWeights }, { edges, incoming, outgoing, sweeps }) {
    const [batch, nodes, features] = x.shape;
    const sizes = [batch, nodes, edges.length, features];
    if (edgeWeights) tf.util.assertShapesMatch(edgeWeights.shape, [batch, edges.length], 'Edge weights: ');
    const output = allocate([batch, nodes, 2 * features]);
    // A sweep rounds differently, so training, which must repeat from its seed, keeps to the edges.
    if (sweeps && activeTrace() && !edgeWeights && features >= GRID_STRIP) sweepGrid(sweeps, x, output);
    else forward(...sizes, incoming, edgeWeights, x, output);
    return {
      output,
      saved: edgeWeights && [x, edgeWeights],
      backward(dy, needed) {
        const dx = needed.x ? allocate(x.shape) : undefined;
        const dWeights = needed.edgeWeights ? allocate([batch, edges.length]) : undefined;
        if (dx) nodeGradient(...sizes, outgoing, edgeWeights, dy, dx);
        if (dWeights) edgeGradient(...sizes, incoming, x, dy, dWeights);
        return { x: dx, edgeWeights: dWeights };
      },
    };
  },
});

/** The mean of `withNeighbours` over the nodes: [batch, 2 features]. */
export function meanWithNeighbours(inputs: { x: tf.Tensor; edgeWeights?: tf.Tensor }, graph: Neighbourhood): tf.Tensor {
  const { x, edgeWeights } = inputs;
  if (!activeTrace() || edgeWeights) return meanOfRows({ x: withNeighbours(inputs, graph) });
  // Both halves are fixed sums of the nodes, so a prediction passes no messages.
  const [batch, nodes] = x.shape as number[];
  const sums = new Float32Array(2 * nodes).fill(1 / nodes, nodes);
  for (const [edge, { source }] of graph.edges.entries()) sums[source] += graph.shares[edge] / nodes;
  return tf.reshape(tf.matMul(tf.tensor(sums, [1, 2, nodes]), x), [batch, -1]);
}
