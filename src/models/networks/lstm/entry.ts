// The LSTM's defaults. network.ts has its source and its layers.
import { type NetworkEntry, ONE_CYCLE } from '../entry';

export const lstmEntry: NetworkEntry = {
  title: 'LSTM',
  needsGraph: false,
  defaults: { ...ONE_CYCLE, learningRate: 5e-3, width: 64, depth: 4 },
  definition: async () => (await import('./network.js')).lstm,
};
