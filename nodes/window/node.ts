// emg-window: cuts a stream into sliding windows.
import { windowStage } from '../../src/pipeline/stages/window';
import { defineNode } from '../shared/define-node';
import { stageBehaviour } from '../shared/stage-behaviour';

export = defineNode({
  type: 'emg-window',
  schema: windowStage.schema,
  create: (host, options) =>
    stageBehaviour(
      host,
      windowStage.create(options, host),
      ({ samples }) => `${options.context > 1 ? `${options.context} x ` : ''}${samples} samples`,
    ),
});
