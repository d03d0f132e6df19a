// emg-filter: one filter, on a stream or on windows.
import { filterStage } from '../../src/pipeline/stages/filter';
import { defineNode } from '../shared/define-node';
import { stageBehaviour } from '../shared/stage-behaviour';

export = defineNode({
  type: 'emg-filter',
  schema: filterStage.schema,
  create: (host, options) =>
    stageBehaviour(host, filterStage.create(options, host), ({ channels, sampleRate }) =>
      options.bypass ? 'bypassed' : `${channels} ch, ${Math.round(sampleRate)} Hz`,
    ),
});
