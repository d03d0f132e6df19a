// emg-ads1198: signal from a board on a serial port.
import { messageOf } from '../../src/base/errors';
import { Board, type BoardListener } from '../../src/devices/board';
import { baudWarning, type DeviceSettings, deviceSchema, settingsOf } from '../../src/devices/device-options';
import type { Health } from '../../src/devices/receiver';
import type { Block } from '../../src/signal/signal';
import { type Behaviour, defineNode } from '../shared/define-node';
import type { NodeHost } from '../shared/host';

function showHealth(host: NodeHost, { sampleRate, leadOff, clipped }: Block, health: Health): void {
  const { measuredHz, rateIsOff, gaps } = health;
  const rates = `${measuredHz?.toFixed(0) ?? '…'}/${sampleRate} Hz`;
  const numbered = (channels: number[]): string => channels.map((channel) => channel + 1).join(' ');
  if (leadOff) host.status('yellow', `lead-off ${numbered(leadOff)}`);
  else if (clipped) host.status('yellow', `clipping ${numbered(clipped)}`);
  else host.status(rateIsOff ? 'yellow' : 'green', gaps > 0 ? `${rates} ${gaps} gap${gaps > 1 ? 's' : ''}` : rates);
}

function listenerFor(host: NodeHost): BoardListener {
  return {
    warn: (text) => host.notify(text),
    block(block, health) {
      host.send(block, { measuredRateHz: health.measuredHz, gaps: health.gaps, lostSamples: health.lostSamples });
      if (health.gaps > 0)
        host.notify('Bytes from the board were lost. If gaps keep coming, check the cable and the load.');
      showHealth(host, block, health);
    },
    lost(error) {
      host.send({ kind: 'notice', event: 'interrupted', reason: messageOf(error) });
      host.fail(error);
      host.status('red', 'reconnecting');
    },
  };
}

function connect(host: NodeHost, settings: DeviceSettings): Behaviour {
  const board = new Board(settings, listenerFor(host));
  const start = (): void => {
    if (board.running) return;
    const warning = baudWarning(settings);
    if (warning) host.notify(warning);
    host.status('yellow', 'connecting');
    board.start();
  };
  host.status('grey', 'ready');
  // Catch nodes may not exist yet while the flow is starting.
  const starting = settings.autoStart ? setImmediate(start) : undefined;
  return {
    commands: {
      start,
      async stop() {
        clearImmediate(starting);
        if (!board.running) return;
        await board.stop();
        host.send({ kind: 'end', aborted: true });
        if (!board.running) host.status('grey', 'stopped');
      },
    },
    close() {
      clearImmediate(starting);
      return board.stop();
    },
  };
}

export = defineNode({
  type: 'emg-ads1198',
  schema: deviceSchema,
  create(host, options): Behaviour {
    if (options.port !== undefined) return connect(host, settingsOf(options));
    // An example's node waits for a port without complaint, until someone starts it.
    host.status('grey', 'no port chosen');
    return { commands: { start: () => void settingsOf(options), stop: () => undefined } };
  },
});
