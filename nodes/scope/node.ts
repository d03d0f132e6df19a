// emg-scope: shows the signal and its quality in the sidebar.
import { Type } from '@sinclair/typebox';
import { option } from '../../src/base/options';
import { defineNode } from '../shared/define-node';
import { Scope } from './scope';
import type { ScopeView } from './view';

const schema = Type.Object({
  spanMs: option.number({
    title: 'Time shown',
    description: 'The width of the traces in the EMG sidebar.',
    unit: 'ms',
    default: 3000,
    minimum: 50,
    maximum: 10_000,
  }),
});

export = defineNode({
  type: 'emg-scope',
  schema,
  create(host, { spanMs }) {
    const scope = new Scope(spanMs);
    let interruption: string | undefined;
    host.status('grey', 'no signal');
    return {
      signal(signal) {
        scope.add(signal);
        interruption = undefined;
        host.status('green', `${signal.channels} ch, ${Math.round(signal.sampleRate)} Hz`);
      },
      notice(notice) {
        if (notice.event !== 'interrupted') return;
        interruption = String(notice.reason);
        host.status('yellow', 'interrupted');
      },
      end: () => host.status('grey', 'ended'),
      prepareView: () => scope.judge(),
      view: (channel = 0): ScopeView => ({ picture: scope.picture(channel), interruption }),
    };
  },
});
