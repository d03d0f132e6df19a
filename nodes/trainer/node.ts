// emg-trainer: collects labelled windows, and trains, fine-tunes or evaluates a model on them.
import { trainerSchema } from '../../src/flow/trainer-options';
import { defineNode } from '../shared/define-node';
import { placementCredentials } from '../shared/node-runner';
import { TrainerBehaviour } from './behaviour';

export = defineNode({
  type: 'emg-trainer',
  schema: trainerSchema,
  credentials: placementCredentials,
  create: (host, options) => new TrainerBehaviour(host, options),
});
