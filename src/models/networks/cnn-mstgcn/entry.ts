// CNN-MSTGCN's defaults, and its size in the paper. network.ts has the paper and the layers.
import type { NetworkEntry } from '../entry';

export const cnnMstgcnEntry: NetworkEntry = {
  title: 'CNN-MSTGCN',
  needsGraph: true,
  defaults: {
    learningRate: 2e-4,
    batchSize: 64,
    width: 64,
    dropout: 0.5,
    without: 'nothing',
    chebyshevTerms: 3,
    contextKernel: 3,
    denseWidth: 64,
    graphLoss: 1e-4,
  },
  bench: {
    rows: 16,
    columns: 8,
    samples: 100,
    context: 5,
    sampleRate: 1000,
    stepMs: 50,
    gestures: 17,
    batch: 64,
    graph: 'distance',
  },
  definition: async () => (await import('./network.js')).cnnMstgcn,
};
