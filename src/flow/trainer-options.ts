// The options of emg-trainer: what is fitted, and what the node does around that.
import { type Static, Type } from '@sinclair/typebox';
import { option, optionsFromConfig } from '../base/options';
import { SPLIT_FORMS, SPLIT_PATTERN } from '../datasets/splits';
import { placementOptions } from '../jobs/placement';
import { trainingSchema } from '../models/options';
import type { Recipe } from '../training/train';

const { model, ...fitting } = trainingSchema.properties;

export const trainerSchema = Type.Object({
  model,
  modelFile: Type.Optional(
    option.text({
      title: 'Save to',
      description: 'Classifiers that use this file switch over when a model has passed its check.',
      configNode: 'emg-model',
    }),
  ),
  startFrom: Type.Optional(
    option.text({
      title: 'Start from',
      description: 'Adapt this trained model to the collected windows, instead of starting from nothing.',
      configNode: 'emg-model',
    }),
  ),
  onEnd: option.choice(
    { train: 'Train', evaluate: 'Evaluate', 'fine-tune': 'Fine-tune the saved model', wait: 'Wait for a command' },
    {
      title: 'When data ends',
      description: 'What to do when a recording or a cue protocol has finished.',
      default: 'train',
    },
  ),
  collect: option.choice(
    { replace: 'Replaces the collected windows', add: 'Adds to the collected windows' },
    { title: 'A new run', default: 'replace' },
  ),
  ...fitting,
  graphFile: Type.Optional(
    option.text({
      title: 'Pruned graph',
      description: "Trains on the edges in this file from emg-pruner, in place of the windows' graph.",
      picker: 'graph',
      showWhen: { model: ['emg-gnn'] },
      advanced: true,
    }),
  ),
  split: option.text({
    title: 'Evaluation split',
    description: `Write ${SPLIT_FORMS}.`,
    default: 'repetitions',
    pattern: SPLIT_PATTERN,
    advanced: true,
  }),
  check: option.flag({
    title: 'Check after training',
    description: 'Tests on windows held out of training, and writes a report. A model that fails stays out of use.',
    default: true,
    advanced: true,
  }),
  passMark: Type.Optional(
    option.number({
      title: 'Pass mark',
      description:
        'The least share of windows, from 0 to 1, that the check must get right, averaged over the gestures. For regression, the least mean R².',
      placeholder: 'well above guessing',
      minimum: 0,
      maximum: 1,
      advanced: true,
      showWhen: { check: [true] },
    }),
  ),
  insights: option.flag({
    title: 'Explain in the report',
    description: 'Adds t-SNE and the relevance of each channel. It takes some thousands of predictions.',
    default: false,
    advanced: true,
  }),
  recentreMs: option.number({
    title: 'Listen for',
    unit: 'ms',
    description: 'How much signal the commands "adapt" and "recentre" listen to. Allow at least 4 s for each gesture.',
    default: 30_000,
    minimum: 1000,
    advanced: true,
  }),
  ...placementOptions,
});

export type TrainerOptions = Static<typeof trainerSchema>;

export function recipeOf(options: TrainerOptions): Recipe {
  return { options: optionsFromConfig(trainingSchema, options) };
}
