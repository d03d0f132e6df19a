// emg-scope: shows the signal and its quality in the sidebar.
import { Type } from '@sinclair/typebox';
import { option } from '../../src/base/options';
import { defineNode } from '../shared/define-node';
import { MismatchWatch } from './mismatches';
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
    const watch = new MismatchWatch(host.node.z);
    const scope = new Scope(spanMs, ({ humHz }) => watch.hear(humHz));
    let interruption: string | undefined;
    host.status('grey', 'no signal');
    return {
      signal(signal) {
        scope.add(signal);
        watch.add(signal);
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
      view: (channel = 0): ScopeView => ({ picture: scope.picture(channel), interruption, mismatches: watch.found() }),
    };
  },
});
