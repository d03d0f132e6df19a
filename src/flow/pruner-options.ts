// The options of emg-pruner: what to prune, and the files around that.
import { type Static, Type } from '@sinclair/typebox';
import { option } from '../base/options';
import { placementOptions } from '../jobs/placement';
import { pruningSchema } from '../training/pruning/options';

const { task, ...pruning } = pruningSchema.properties;

export const prunerSchema = Type.Object({
  task,
  modelFile: Type.Optional(
    option.text({
      title: 'Model',
      description: 'The trained EMG-GNN to explain.',
      configNode: 'emg-model',
      showWhen: { task: ['edges', 'sweep'] },
    }),
  ),
  file: option.text({
    title: 'Save to',
    description: 'For emg-graph, the trainer, or an emg-filter that keeps channels.',
    default: 'graphs/pruned.json',
    picker: 'graph',
  }),
  ...pruning,
  ...placementOptions,
});

export type PrunerOptions = Static<typeof prunerSchema>;
