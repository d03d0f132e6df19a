// STGCN-GR's defaults, and its size in the paper. network.ts has the paper and the layers.
import type { NetworkEntry } from '../entry';

export const stgcnGrEntry: NetworkEntry = {
  title: 'STGCN-GR',
  needsGraph: true,
  defaults: { schedule: 'exponential', batchSize: 64, width: 16, kernelSamples: 5, dropout: 0.5 },
  bench: {
    rows: 16,
    columns: 8,
    samples: 512,
    context: 1,
    sampleRate: 2048,
    stepMs: 125,
    gestures: 65,
    batch: 64,
    graph: 'correlation',
  },
  definition: async () => (await import('./network.js')).stgcnGr,
};
