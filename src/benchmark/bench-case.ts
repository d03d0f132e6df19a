// Random windows at a paper's size, to time a network with.

import { range } from '../base/arrays';
import { Random } from '../base/random';
import { sharedFloats } from '../base/shared-arrays';
import type { Dataset, ModelInput } from '../datasets/dataset';
import { gridLayout } from '../graph/layouts';
import { distanceEdges, neighbourEdges } from '../graph/spatial-edges';
import type { BenchCase } from '../models/networks/entry';
import { graphOf } from '../signal/graph-edges';
import type { Graph, Layout } from '../signal/graph-types';

/** The gestures take turns, and each window is a contraction of its own. `sample` gets an index into the window. */
export function syntheticDataset(
  input: ModelInput,
  gestures: string[],
  size: number,
  sample: (label: number, index: number) => number,
): Dataset {
  const frameLength = input.samples * input.channels;
  const windowLength = input.context * frameLength;
  const labels = Int32Array.from(range(size), (window) => window % gestures.length);
  const values = sharedFloats(size * windowLength);
  for (let i = 0; i < values.length; i++) values[i] = sample(labels[Math.floor(i / windowLength)], i % windowLength);
  return {
    input,
    size,
    gestures,
    subjectNames: ['1'],
    labels,
    subjects: new Int32Array(size),
    repetitions: new Int32Array(size).fill(1),
    contractions: Int32Array.from(range(size)),
    chunks: [values],
    frames: Int32Array.from(range(size * input.context).flatMap((frame) => [0, frame * frameLength])),
  };
}

function graphFor(kind: NonNullable<BenchCase['graph']>, layout: Layout): Graph {
  const nodes = layout.cells.length;
  if (kind === 'correlation') return { ...graphOf(kind, nodes, []), neighbours: 2 };
  return graphOf(kind, nodes, kind === 'grid' ? neighbourEdges(layout, { diagonals: true }) : distanceEdges(layout));
}

export function benchDataset(
  { rows, columns, samples, context, sampleRate, gestures, graph }: BenchCase,
  size: number,
): Dataset {
  const layout = gridLayout(rows, columns);
  const shape = { channels: rows * columns, samples, context, sampleRate, unit: 'uV', stages: [], layout };
  const random = new Random(1);
  const input = { ...shape, ...(graph && { graph: graphFor(graph, layout) }) };
  return syntheticDataset(input, range(gestures).map(String), size, () => random.between(-1.7, 1.7));
}
