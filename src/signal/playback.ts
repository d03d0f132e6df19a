// The pace of a source that makes signal on demand: a file or the simulator.
import { option } from '../base/options';

export const playbackOptions = {
  speed: option.choice({ realtime: 'Real time', full: 'Full speed' }, { title: 'Speed', default: 'realtime' }),
  autoStart: option.flag({ title: 'Start on deploy', default: false }),
  loop: option.flag({ title: 'Repeat for ever', default: false, showWhen: { speed: ['realtime'] } }),
  blockMs: option.number({
    title: 'Block length',
    unit: 'ms',
    default: 20,
    minimum: 1,
    maximum: 1000,
    advanced: true,
    showWhen: { speed: ['realtime'] },
  }),
};
