// The options of emg-pruner and `myograph prune`.
import { type Static, Type } from '@sinclair/typebox';
import { option } from '../../base/options';

const explaining = { showWhen: { task: ['edges', 'sweep'] }, advanced: true };

export const pruningSchema = Type.Object({
  task: option.choice(
    { edges: 'Keep the best edges', sweep: 'Try eight sizes and keep the best', electrodes: 'Choose electrodes' },
    { title: 'Task', default: 'edges' },
  ),
  keep: option.number({
    title: 'Edges to keep',
    description: 'Up to 1 it is a fraction of the edges, and above that a count.',
    default: 0.5,
    exclusiveMinimum: 0,
    showWhen: { task: ['edges'] },
  }),
  electrodes: option.integer({
    title: 'Electrodes to keep',
    description: 'One ADS1198 takes 8.',
    default: 8,
    minimum: 1,
    showWhen: { task: ['electrodes'] },
  }),
  windows: option.integer({
    title: 'Windows to explain',
    description: 'The same number of each gesture. The paper used 9,745.',
    default: 256,
    minimum: 1,
    ...explaining,
  }),
  steps: option.integer({
    title: 'Steps',
    description: 'The paper used 100.',
    default: 60,
    minimum: 1,
    maximum: 100_000,
    ...explaining,
  }),
  learningRate: option.number({
    title: 'Learning rate',
    description: 'The paper used 0.001.',
    default: 0.01,
    exclusiveMinimum: 0,
    ...explaining,
  }),
  start: option.choice(
    { even: 'All alike', random: 'At random, as in the paper' },
    {
      title: 'Masks start',
      description: 'A random start takes thousands of windows to average out.',
      default: 'even',
      ...explaining,
    },
  ),
  seed: option.integer({ title: 'Seed', default: 1, minimum: 0, maximum: 2 ** 31 - 1, ...explaining }),
});

export type PruningOptions = Static<typeof pruningSchema>;
