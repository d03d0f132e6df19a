// emg-classifier: a gesture and its probabilities for each window.
import { Type } from '@sinclair/typebox';
import { option } from '../../src/base/options';
import { defineNode } from '../shared/define-node';
import { ClassifierBehaviour } from './behaviour';

const schema = Type.Object({
  modelFile: option.text({ title: 'Model file', configNode: 'emg-model' }),
  maxWaitMs: option.number({
    title: 'Longest wait',
    unit: 'ms',
    description: 'A live window that has waited this long is dropped for a newer one. A replay never is.',
    default: 100,
    minimum: 0,
    advanced: true,
  }),
});

export = defineNode({
  type: 'emg-classifier',
  schema,
  create: (host, { modelFile, maxWaitMs }) => new ClassifierBehaviour(host, modelFile, maxWaitMs),
});
