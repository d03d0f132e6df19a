// emg-classifier: a gesture and its probabilities for each window.
import { classifierSchema } from '../../src/flow/classifier-options';
import { defineNode } from '../shared/define-node';
import { ClassifierBehaviour } from './behaviour';

export = defineNode({
  type: 'emg-classifier',
  schema: classifierSchema,
  create: (host, options) => new ClassifierBehaviour(host, options),
});
