// The options that decide what a fit produces. One left empty takes the chosen model's default.
import { type Static, Type } from '@sinclair/typebox';
import { applicableOptions, option, optionsFromConfig } from '../base/options';
import { classicalOptions } from './classical/options';
import { modelKind, modelKinds } from './kinds';
import { networkOptions } from './networks/options';

const titles = Object.fromEntries(Object.entries(modelKinds).map(([name, { title }]) => [name, title]));

export const trainingSchema = Type.Object({
  model: option.choice(titles, { title: 'Model', default: 'connectivity' }),
  learnOnsets: option.flag({
    title: 'Learn onsets',
    description: 'Also learns how each gesture starts. Commands come sooner, and accuracy on holds is slightly lower.',
    default: false,
    showWhen: { model: ['connectivity'] },
  }),
  ...classicalOptions,
  ...networkOptions,
  seed: option.integer({ title: 'Seed', default: 1, minimum: 0, maximum: 2 ** 31 - 1, advanced: true }),
});

export type TrainingOptions = Static<typeof trainingSchema>;

/** The options that apply to the chosen model, with its defaults in the gaps. */
export function resolveTrainingOptions(given: Partial<TrainingOptions>): TrainingOptions {
  const options = optionsFromConfig(trainingSchema, given);
  return applicableOptions(trainingSchema, { ...modelKind(options.model).defaults, ...options }) as TrainingOptions;
}
