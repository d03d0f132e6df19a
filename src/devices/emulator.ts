// Plays the part of a board: writes signal to a serial port in a protocol's bytes, in step with the clock.
import { setTimeout as sleep } from 'node:timers/promises';
import { MyographError, messageOf } from '../base/errors';
import { type Block, clockMs, floatsOf, samplesIn } from '../signal/signal';
import type { DeviceSettings } from './device-options';
import { type Binding, openPort } from './ports';

const WRITE_MS = 10;
/** After a longer stall, such as while nobody reads, real time starts afresh instead of catching up. */
const MAX_LATE_MS = 1000;

export interface Emulation {
  settings: DeviceSettings;
  /** Their values are taken as microvolts. */
  blocks: AsyncIterable<Block> | Iterable<Block>;
  /** Subtracts the first sample from all, so that signal on a large offset fits the converter. */
  removeOffset?: boolean;
  /** Writes as fast as the other end reads. */
  fullSpeed?: boolean;
  maxSamples?: number;
  warn(text: string): void;
  binding?: Binding;
}

/** One Buffer a sample. */
async function* framesOf({ settings, blocks, removeOffset, maxSamples, warn }: Emulation): AsyncGenerator<Buffer> {
  const { channels, rateHz, codec, microvoltsPerCode } = settings;
  const codes = new Int32Array(channels);
  let offsets: Float32Array | undefined;
  let index = 0;
  let everClipped = false;
  for await (const block of blocks) {
    if (block.channels < channels || block.sampleRate !== rateHz) {
      throw new MyographError(
        'MISMATCH',
        `The signal has ${block.channels} channels at ${block.sampleRate} Hz, so it cannot be sent as ${channels} at ${rateHz} Hz. Make them agree.`,
      );
    }
    const values = floatsOf(block);
    offsets ??= removeOffset ? values.slice(0, channels) : new Float32Array(channels);
    for (let sample = 0; sample < block.samples; sample++) {
      for (let channel = 0; channel < channels; channel++) {
        const code = Math.round((values[sample * block.channels + channel] - offsets[channel]) / microvoltsPerCode);
        codes[channel] = Math.max(-codec.fullScale - 1, Math.min(codec.fullScale, code));
        if (codes[channel] === code || everClipped) continue;
        everClipped = true;
        warn("The signal is beyond the converter's range, and clips. Lower the gain, or remove the offset.");
      }
      yield codec.encode(codes, settings, index);
      if (++index === maxSamples) return;
    }
  }
}

/** Resolves with the number of samples written. */
export async function emulateBoard(emulation: Emulation): Promise<number> {
  const { settings, fullSpeed, binding } = emulation;
  const port = await openPort(settings, binding);
  const batchSize = Math.max(1, samplesIn(WRITE_MS, settings.rateHz));
  const batch: Buffer[] = [];
  let written = 0;
  let dueAt = clockMs();
  const write = async (): Promise<void> => {
    if (clockMs() - dueAt > MAX_LATE_MS) dueAt = clockMs();
    dueAt += (1000 * batch.length) / settings.rateHz;
    if (!fullSpeed && dueAt > clockMs()) await sleep(dueAt - clockMs());
    written += batch.length;
    await port.write(Buffer.concat(batch.splice(0))).catch((error: unknown) => {
      throw new MyographError(
        'DEVICE',
        `The port ${settings.port} is lost (${messageOf(error)}). Check its other end.`,
      );
    });
  };
  try {
    for await (const frame of framesOf(emulation)) if (batch.push(frame) === batchSize) await write();
    await write();
    return written;
  } finally {
    await port.close().catch(() => undefined);
  }
}
