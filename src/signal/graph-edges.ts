// Packs edges into the Buffers that a graph travels in, and back.
import type { Edge, Graph } from './graph-types';

export function graphOf(kind: string, nodes: number, edges: readonly Edge[]): Graph {
  const pairs = Buffer.alloc(4 * edges.length);
  const weights = Buffer.alloc(4 * edges.length);
  edges.forEach(({ source, target, weight = 1 }, index) => {
    pairs.writeUInt16LE(source, 4 * index);
    pairs.writeUInt16LE(target, 4 * index + 2);
    weights.writeFloatLE(weight, 4 * index);
  });
  const weighted = edges.some(({ weight = 1 }) => weight !== 1);
  return { kind, nodes, edges: pairs, ...(weighted && { weights }) };
}

export function edgeCount(graph: Graph): number {
  return graph.edges.length / 4;
}

// A Buffer that crossed to a worker is a plain Uint8Array there.
const viewOf = (bytes: Uint8Array): DataView => new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);

export function edgesOf(graph: Graph): Required<Edge>[] {
  const pairs = viewOf(graph.edges);
  const weights = graph.weights && viewOf(graph.weights);
  return Array.from({ length: edgeCount(graph) }, (_, index) => ({
    source: pairs.getUint16(4 * index, true),
    target: pairs.getUint16(4 * index + 2, true),
    weight: weights?.getFloat32(4 * index, true) ?? 1,
  }));
}

export function sameGraph(a: Graph, b: Graph): boolean {
  if (a.neighbours !== undefined || b.neighbours !== undefined) return a.neighbours === b.neighbours;
  const none = new Uint8Array();
  return (
    a.nodes === b.nodes &&
    Buffer.compare(a.edges, b.edges) === 0 &&
    Buffer.compare(a.weights ?? none, b.weights ?? none) === 0
  );
}
