// emg-cue: prompts a person through gestures, labels their signal, and records it as a calibration.
import { cueSchema } from '../../src/control/cue-options';
import { defineNode } from '../shared/define-node';
import { CueBehaviour } from './behaviour';

export = defineNode({
  type: 'emg-cue',
  schema: cueSchema,
  create: (host, options) => new CueBehaviour(host, options),
});
