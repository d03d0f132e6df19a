// PCS-EMGNet's defaults, and its size in the paper. network.ts has the paper and the layers.
import { type NetworkEntry, ONE_CYCLE } from '../entry';

export const pcsEmgNetEntry: NetworkEntry = {
  title: 'PCS-EMGNet',
  needsGraph: false,
  defaults: {
    ...ONE_CYCLE,
    learningRate: 2e-3,
    width: 128,
    dropout: 0.2,
    partialBlock: true,
    channelSelection: true,
  },
  bench: { rows: 1, columns: 12, samples: 500, context: 1, sampleRate: 2000, stepMs: 25, gestures: 53, batch: 128 },
  definition: async () => (await import('./network.js')).pcsEmgNet,
};
