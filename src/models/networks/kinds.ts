// The networks as kinds of model. They all share one learner.
import type { ModelKind } from '../model';
import { networkDefaults, networks } from './entries';

export const networkKinds: Record<string, ModelKind> = Object.fromEntries(
  Object.entries(networks).map(([name, { title, needsGraph }]): [string, ModelKind] => [
    name,
    {
      title,
      needsGraph,
      defaults: networkDefaults(name),
      learner: async () => (await import('./fit/learner.js')).networkLearner(name),
    },
  ]),
);
