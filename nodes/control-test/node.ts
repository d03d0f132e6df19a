// emg-control-test: the Motion Test and the target test, which measure how well a person controls the flow.
import { controlTestSchema } from '../../src/control/test-options';
import { defineNode } from '../shared/define-node';
import { ControlTestBehaviour } from './behaviour';

export = defineNode({
  type: 'emg-control-test',
  schema: controlTestSchema,
  create: (host, options) => new ControlTestBehaviour(host, options),
});
