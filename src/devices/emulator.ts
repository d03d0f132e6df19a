// Plays the part of a device, for one host after another, until its signal runs out.
import { setTimeout as sleep } from 'node:timers/promises';
import type { DeviceSettings } from './device-options';
import { LinkLost } from './links/link';
import { Session, type SessionContext } from './session';
import { type PlayedSignal, SignalPlayer } from './signal-player';

/** Between calls to a host that is not listening yet. */
const RETRY_MS = 100;

export interface Emulation extends PlayedSignal, SessionContext {
  settings: DeviceSettings;
  stop?: AbortSignal;
}

/** Resolves with the number of samples written. */
export async function emulateDevice(emulation: Emulation): Promise<number> {
  const { settings, stop } = emulation;
  const { device } = settings;
  const player = new SignalPlayer(device.format(settings), emulation);
  let session = new Session(emulation);
  let over = false;
  const serve = async (): Promise<void> => {
    while (!over) {
      const startedAt = performance.now();
      await device.emulate(settings, session, player).catch((error: unknown) => {
        // A host on the network may come back, but a serial port that is gone stays gone.
        if (!over && (device.needs === 'port' || !(error instanceof LinkLost))) throw error;
      });
      player.pause();
      await session.close();
      session = new Session(emulation);
      await sleep(Math.max(0, startedAt + RETRY_MS - performance.now()));
    }
  };
  const stopped = new Promise((resolve) => stop?.addEventListener('abort', resolve, { once: true }));
  try {
    await Promise.race([player.run(), serve(), stopped]);
    return player.written;
  } finally {
    over = true;
    player.close();
    await session.close();
  }
}
