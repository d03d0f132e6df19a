// A model's input as JSON, for manifests.
import { edgesOf, graphOf } from '../signal/graph-edges';
import type { Graph } from '../signal/graph-types';
import { shapeProperties } from '../signal/payload';
import { MAX_CHANNELS } from '../signal/signal';
import type { ModelInput } from './dataset';

export interface StoredInput extends Omit<ModelInput, 'graph'> {
  /** Edges as [source, target, weight]. */
  graph?: Omit<Graph, 'edges' | 'weights'> & { edges: [number, number, number][] };
}

const MAX_WINDOW_VALUES = 2 ** 26;
const channel = { type: 'integer', minimum: 0, maximum: MAX_CHANNELS - 1 };
const edge = { type: 'array', minItems: 3, maxItems: 3, items: [channel, channel, { type: 'number' }] };

export const storedInputSchema = {
  type: 'object',
  required: ['channels', 'samples', 'context', 'sampleRate', 'unit', 'stages'],
  properties: {
    ...shapeProperties,
    graph: {
      allOf: [
        shapeProperties.graph,
        { type: 'object', required: ['edges'], properties: { edges: { type: 'array', items: edge } } },
      ],
    },
  },
};

export function storeInput({ graph, ...input }: ModelInput): StoredInput {
  if (!graph) return input;
  const edges = edgesOf(graph).map(({ source, target, weight }): [number, number, number] => [source, target, weight]);
  return { ...input, graph: { kind: graph.kind, nodes: graph.nodes, neighbours: graph.neighbours, edges } };
}

/** Takes input that has passed `storedInputSchema`. */
export function restoreInput({ graph, ...input }: StoredInput): ModelInput {
  if (input.context * input.samples * input.channels > MAX_WINDOW_VALUES) throw new Error('its windows are too large');
  if (!graph) return input;
  const { kind, nodes, neighbours } = graph;
  if (nodes !== input.channels || graph.edges.some(([source, target]) => Math.max(source, target) >= nodes)) {
    throw new Error('its graph does not fit its channels');
  }
  const edges = graph.edges.map(([source, target, weight]) => ({ source, target, weight }));
  return { ...input, graph: { ...graphOf(kind, nodes, edges), ...(neighbours !== undefined && { neighbours }) } };
}
