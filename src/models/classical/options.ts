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
};

const { features, shrinkage, cost, nearestWindows, trees } = classicalDefaults;
const anyFeature = `(${featureSpellings.join('|')})`;

export const classicalOptions = {
  features: Type.Optional(
    option.text({
      title: 'Features',
      description:
        'List any of mav, wl, zc, ssc, rms and welch, with commas. hudgins stands for the first four, and massa for wl, rms, welch.',
      pattern: `^ *${anyFeature}([ ,+]+${anyFeature})* *$`,
      placeholder: features,
      showWhen: { model: ['lda', 'logistic', 'svm', 'knn', 'forest'] },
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
};
