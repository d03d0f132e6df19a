// One connection to a board: from opening its port until it is stopped, unplugged or silent.
import { setTimeout as sleep } from 'node:timers/promises';
import { MyographError } from '../base/errors';
import type { DeviceSettings } from './device-options';
import { type Binding, openPort, type Port } from './ports';
import { Receiver, type SignalListener } from './receiver';

const READ_BYTES = 65_536;
const TICK_MS = 100;
/** Two ticks without a byte: after a stall of this machine, the first may run before the bytes that waited. */
const QUIET_TICKS = 2;
/** Opening the port resets an Arduino, which then misses commands and says nothing for a few seconds. */
const BOOT_MS = 5000;
const START_AGAIN_TICKS = 10;
const STOP_COMMAND_MS = 500;

export interface Connection {
  settings: DeviceSettings;
  stream: string;
  listener: SignalListener;
  stop: AbortSignal;
  /** Stands in for serialport's own. */
  binding?: Binding;
}

/** Resolves when stopped, and rejects when the board is lost. */
function receive(port: Port, receiver: Receiver, { settings, stop }: Connection): Promise<void> {
  return new Promise((resolve, reject) => {
    let over = false;
    let ticksWithoutBytes = 0;
    let ticksWithoutSamples = 0;
    let samplesSeen = 0;

    const finish = (error?: unknown): void => {
      over = true;
      clearInterval(ticker);
      stop.removeEventListener('abort', stopped);
      if (error) reject(error);
      else resolve();
    };
    const stopped = (): void => finish();
    const lost = (): undefined => {
      finish(new MyographError('DEVICE', `The connection to ${settings.port} is lost. Check the cable.`));
    };
    const startBoard = (): void => {
      if (settings.startBytes.length > 0) port.write(settings.startBytes).catch(lost);
    };
    const tick = (): void => {
      if (++ticksWithoutBytes === QUIET_TICKS + 1) receiver.settle();
      ticksWithoutSamples = receiver.samples > samplesSeen ? 0 : ticksWithoutSamples + 1;
      samplesSeen = receiver.samples;
      const patienceMs = samplesSeen > 0 ? settings.silenceMs : Math.max(settings.silenceMs, BOOT_MS);
      if (ticksWithoutSamples * TICK_MS >= patienceMs) finish(new MyographError('DEVICE', receiver.explainSilence()));
      else if (samplesSeen === 0 && ticksWithoutSamples % START_AGAIN_TICKS === 0) startBoard();
    };
    const read = async (): Promise<void> => {
      const buffer = Buffer.alloc(READ_BYTES);
      while (!over) {
        const result = await port.read(buffer, 0, READ_BYTES).catch(lost);
        if (over || !result) return;
        ticksWithoutBytes = 0;
        receiver.push(buffer.subarray(0, result.bytesRead));
      }
    };

    const ticker = setInterval(tick, TICK_MS);
    stop.addEventListener('abort', stopped);
    startBoard();
    read().catch(finish);
  });
}

/** Resolves when `stop` is signalled, and rejects when the board is lost. The port is free by then, either way. */
export async function readBoard(connection: Connection): Promise<void> {
  const { settings, stream, listener, stop, binding } = connection;
  const port = await openPort(settings, binding);
  const receiver = new Receiver(settings, stream, listener);
  try {
    if (stop.aborted) return;
    await receive(port, receiver, connection);
    if (settings.stopBytes.length > 0) {
      const written = port.write(settings.stopBytes).catch(() => undefined);
      await Promise.race([written, sleep(STOP_COMMAND_MS, undefined, { ref: false })]);
    }
  } finally {
    // A port whose device is gone may refuse to close.
    await port.close().catch(() => undefined);
    receiver.settle();
  }
}
