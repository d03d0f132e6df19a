// The trainer options of the models without epochs.
import { Type } from '@sinclair/typebox';
import { option } from '../../base/options';
import { featureSpellings } from '../../signal/features/names';
import type { Shrinkage } from './scatter';

export const classicalDefaults = {
  features: 'hudgins',
  shrinkage: 'none' as Shrinkage,
  cost: 1,
  nearestWindows: 5,
  trees: 100,
  memoryMb: 128,
};

const { features, shrinkage, cost, nearestWindows, trees } = classicalDefaults;
const BASELINES = ['lda', 'logistic', 'least-squares', 'svm', 'knn', 'forest'];
const anyFeature = `(${featureSpellings.join('|')})`;

export const classicalOptions = {
  features: Type.Optional(
    option.text({
      title: 'Features',
      description:
        'List any of mav, wl, zc, ssc, rms and welch, with commas. hudgins stands for the first four, and massa for wl, rms, welch.',
      pattern: `^ *${anyFeature}([ ,+]+${anyFeature})* *$`,
      placeholder: features,
      showWhen: { model: BASELINES },
    }),
  ),
  shrinkage: Type.Optional(
    option.choice(
      { none: 'None (the textbook LDA)', 'ledoit-wolf': 'Ledoit-Wolf' },
      {
        title: 'Shrinkage',
        description: 'Ledoit-Wolf does better when there are few windows for the number of features.',
        placeholder: shrinkage,
        showWhen: { model: ['lda'] },
      },
    ),
  ),
  cost: Type.Optional(
    option.number({
      title: 'Cost (C)',
      description: 'A higher cost fits the training windows more closely.',
      exclusiveMinimum: 0,
      maximum: 1e6,
      placeholder: String(cost),
      showWhen: { model: ['logistic', 'svm'] },
    }),
  ),
  nearestWindows: Type.Optional(
    option.integer({
      title: 'Neighbours (k)',
      description: 'How many of the nearest training windows vote.',
      minimum: 1,
      maximum: 1000,
      placeholder: String(nearestWindows),
      showWhen: { model: ['knn'] },
    }),
  ),
  trees: Type.Optional(
    option.integer({
      title: 'Trees',
      minimum: 1,
      maximum: 1000,
      placeholder: String(trees),
      showWhen: { model: ['forest'] },
    }),
  ),
  memoryMb: Type.Optional(
    option.integer({
      title: 'Memory for features',
      description: 'Beyond this, the model learns from evenly spaced windows and says so. Raise it on a workstation.',
      unit: 'MB',
      minimum: 1,
      maximum: 16_000,
      placeholder: String(classicalDefaults.memoryMb),
      advanced: true,
      showWhen: { model: BASELINES },
    }),
  ),
};
