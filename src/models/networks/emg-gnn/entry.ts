// EMG-GNN's defaults, and its size in the paper. network.ts has the paper and the layers.
import type { NetworkEntry } from '../entry';

export const emgGnnEntry: NetworkEntry = {
  title: 'EMG-GNN',
  needsGraph: true,
  defaults: { schedule: 'plateau', width: 109, depth: 7, dropout: 0.5 },
  bench: {
    rows: 16,
    columns: 8,
    samples: 65,
    context: 1,
    sampleRate: 2048,
    stepMs: 32,
    gestures: 66,
    batch: 32,
    graph: 'grid',
  },
  definition: async () => (await import('./network.js')).emgGnn,
};
