// ResNet50's defaults. network.ts has its source and its layers.
import { type NetworkEntry, ONE_CYCLE } from '../entry';

export const resNet50Entry: NetworkEntry = {
  title: 'ResNet50',
  needsGraph: false,
  defaults: { ...ONE_CYCLE, learningRate: 1e-3, width: 64, depth: 50 },
  definition: async () => (await import('./network.js')).resNet50,
};
