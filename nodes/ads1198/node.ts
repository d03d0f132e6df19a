// emg-ads1198: signal from any device in the table of protocols. The type is named after the first of them.
import { messageOf } from '../../src/base/errors';
import { Device, type DeviceListener } from '../../src/devices/device';
import {
  type DeviceSettings,
  deviceSchema,
  missingPlace,
  settingsOf,
  warningsAbout,
} from '../../src/devices/device-options';
import type { Health } from '../../src/devices/receiver';
import type { Block } from '../../src/signal/signal';
import { type Behaviour, defineNode } from '../shared/define-node';
import type { NodeHost } from '../shared/host';
import type { SourceView } from '../shared/views';

function showHealth(host: NodeHost, { sampleRate, leadOff, clipped }: Block, health: Health): void {
  const { measuredHz, rateIsOff, gaps } = health;
  const rates = `${measuredHz?.toFixed(0) ?? '…'}/${sampleRate} Hz`;
  const numbered = (channels: number[]): string => channels.map((channel) => channel + 1).join(' ');
  if (leadOff) host.status('yellow', `lead-off ${numbered(leadOff)}`);
  else if (clipped) host.status('yellow', `clipping ${numbered(clipped)}`);
  else host.status(rateIsOff ? 'yellow' : 'green', gaps > 0 ? `${rates} ${gaps} gap${gaps > 1 ? 's' : ''}` : rates);
}

function listenerFor(host: NodeHost): DeviceListener {
  return {
    warn: (text) => host.notify(text),
    block(block, health) {
      host.send(block, { measuredRateHz: health.measuredHz, gaps: health.gaps, lostSamples: health.lostSamples });
      if (health.gaps > 0) host.notify('Samples were lost. If gaps keep coming, check the connection and the load.');
      showHealth(host, block, health);
    },
    lost(error) {
      host.send({ kind: 'notice', event: 'interrupted', reason: messageOf(error) });
      host.fail(error);
      host.status('red', 'reconnecting');
    },
  };
}

function connect(host: NodeHost, settings: DeviceSettings, autoStart: boolean): Behaviour {
  const device = new Device(settings, listenerFor(host));
  const start = (): void => {
    if (device.running) return;
    for (const warning of warningsAbout(settings)) host.notify(warning);
    host.status('yellow', 'connecting');
    device.start();
  };
  host.status('grey', 'ready');
  // Catch nodes may not exist yet while the flow is starting.
  const starting = autoStart ? setImmediate(start) : undefined;
  return {
    commands: {
      start,
      async stop() {
        clearImmediate(starting);
        if (!device.running) return;
        await device.stop();
        host.send({ kind: 'end', aborted: true });
        if (!device.running) host.status('grey', 'stopped');
      },
    },
    view: (): SourceView => ({ playing: device.running }),
    close() {
      clearImmediate(starting);
      return device.stop();
    },
  };
}

export = defineNode({
  type: 'emg-ads1198',
  schema: deviceSchema,
  create(host, options): Behaviour {
    const missing = missingPlace(options);
    if (!missing) return connect(host, settingsOf(options), options.autoStart);
    // An example's node waits without complaint, until someone starts it.
    host.status('grey', `no ${missing} chosen`);
    return {
      commands: { start: () => void settingsOf(options), stop: () => undefined },
      view: (): SourceView => ({ playing: false, lacks: missing }),
    };
  },
});
