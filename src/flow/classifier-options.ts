// The options of emg-classifier.
import { type Static, Type } from '@sinclair/typebox';
import { option } from '../base/options';
import { guardSchema } from '../guards/options';

export const classifierSchema = Type.Object({
  modelFile: option.text({ title: 'Model file', configNode: 'emg-model' }),
  ...guardSchema.properties,
  maxWaitMs: option.number({
    title: 'Longest wait',
    unit: 'ms',
    description: 'A live window that has waited this long is dropped for a newer one. A replay never is.',
    default: 100,
    minimum: 0,
    advanced: true,
  }),
});

export type ClassifierOptions = Static<typeof classifierSchema>;
