// One connection to a device: from opening it until it is stopped, unplugged or silent.
import { setTimeout as sleep } from 'node:timers/promises';
import { MyographError } from '../base/errors';
import type { DeviceSettings } from './device-options';
import type { Acquisition } from './protocols/protocol';
import { Receiver, type SignalListener } from './receiver';
import { Session, type SessionContext } from './session';

const TICK_MS = 100;
/** Two ticks without a byte: after a stall of this machine, the first may run before the bytes that waited. */
const QUIET_TICKS = 2;
/** Opening the port resets an Arduino, which then misses commands and says nothing for a few seconds. */
const BOOT_MS = 5000;
const START_AGAIN_TICKS = 10;
const STOP_COMMAND_MS = 500;

export interface Connection extends Omit<SessionContext, 'warn'> {
  settings: DeviceSettings;
  stream: string;
  listener: SignalListener;
  stop: AbortSignal;
}

/** Resolves when stopped, and rejects when the device is lost. */
function receive(acquisition: Acquisition, receiver: Receiver, { settings, stop }: Connection): Promise<void> {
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
    const tick = async (): Promise<void> => {
      if (++ticksWithoutBytes === QUIET_TICKS + 1) receiver.settle(false);
      ticksWithoutSamples = receiver.samples > samplesSeen ? 0 : ticksWithoutSamples + 1;
      samplesSeen = receiver.samples;
      const patienceMs = samplesSeen > 0 ? settings.silenceMs : Math.max(settings.silenceMs, BOOT_MS);
      if (ticksWithoutSamples * TICK_MS >= patienceMs) throw new MyographError('DEVICE', receiver.explainSilence());
      if (samplesSeen === 0 && ticksWithoutSamples % START_AGAIN_TICKS === 0) await acquisition.start?.();
    };
    const take = (bytes: Buffer): void => {
      ticksWithoutBytes = 0;
      if (!over) receiver.push(bytes);
    };

    const ticker = setInterval(() => tick().catch(finish), TICK_MS);
    stop.addEventListener('abort', stopped);
    acquisition.start?.().catch(finish);
    acquisition.link.consume(take).catch(finish);
  });
}

/** Resolves when `stop` is signalled, and rejects when the device is lost. Its port is free by then, either way. */
export async function readDevice(connection: Connection): Promise<void> {
  const { settings, stream, listener, stop } = connection;
  const session = new Session({ ...connection, warn: (text) => listener.warn(text) });
  const giveUp = (): void => void session.close();
  let acquisition: Acquisition | undefined;
  let receiver: Receiver | undefined;
  try {
    if (stop.aborted) return;
    stop.addEventListener('abort', giveUp);
    acquisition = await settings.device.connect(settings, session);
    stop.removeEventListener('abort', giveUp);
    if (stop.aborted) return;
    receiver = new Receiver(settings, acquisition, stream, listener);
    await receive(acquisition, receiver, connection);
  } catch (error) {
    if (!stop.aborted) throw error;
  } finally {
    stop.removeEventListener('abort', giveUp);
    const stopping = acquisition?.stop?.().catch(() => undefined);
    await Promise.race([stopping, sleep(STOP_COMMAND_MS, undefined, { ref: false })]);
    await session.close();
    receiver?.settle(true);
  }
}
