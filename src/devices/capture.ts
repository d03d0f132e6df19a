// Saves what a device sends during one connection.
import { MyographError, messageOf } from '../base/errors';
import { type Block, sliceBlock } from '../signal/signal';
import { readDevice } from './connection';
import type { DeviceSettings } from './device-options';
import type { SignalFormat } from './protocols/protocol';
import type { Health, SignalListener } from './receiver';

/** The rate is the mean of the whole capture, and is not stated for a shorter one. */
const MIN_MEASURED_MS = 2000;

interface Writer {
  path: string;
  write(block: Block): Promise<void>;
  close(): Promise<void>;
}

export interface Capture {
  settings: DeviceSettings;
  /** Called once the device has said what its signal is. */
  writerFor(format: SignalFormat): Writer;
  /** Without it, the capture goes on until `stop`. */
  samples?: number;
  stop: AbortSignal;
  warn(text: string): void;
  progress(fraction: number): void;
}

export interface Captured extends Omit<Health, 'rateIsOff'> {
  samples: number;
  /** Of the blocks, once there is one. */
  shape?: Pick<Block, 'channels' | 'sampleRate' | 'unit'>;
  /** Channels, from 0, that were ever flagged. */
  leadOff: number[];
  clipped: number[];
}

/** Closes the writer, whatever happens. Rejects if the device is lost before all samples have come. */
export async function captureDevice(capture: Capture): Promise<Captured> {
  const { settings, samples: wanted = Infinity } = capture;
  const finished = new AbortController();
  const result: Captured = { samples: 0, gaps: 0, lostSamples: 0, leadOff: [], clipped: [] };
  let writer: Writer | undefined;
  let diskFault: unknown;
  let first: { atMs: number; samples: number } | undefined;
  const listener: SignalListener = {
    warn: capture.warn,
    connected(format) {
      writer = capture.writerFor(format);
    },
    block(block, { gaps, lostSamples }) {
      const count = Math.min(block.samples, wanted - result.samples);
      if (count === 0 || diskFault) return;
      writer?.write(sliceBlock(block, 0, count)).catch((error: unknown) => {
        diskFault ??= error;
        finished.abort();
      });
      Object.assign(result, { samples: result.samples + count, gaps, lostSamples });
      const { receivedAt = 0, channels, sampleRate, unit } = block;
      result.shape ??= { channels, sampleRate, unit };
      if (!first || first.atMs === receivedAt) first = { atMs: receivedAt, samples: result.samples };
      if (receivedAt - first.atMs >= MIN_MEASURED_MS) {
        result.measuredHz = (1000 * (result.samples - first.samples)) / (receivedAt - first.atMs);
      }
      for (const flag of ['leadOff', 'clipped'] as const) {
        if (block[flag]) result[flag] = [...new Set([...result[flag], ...block[flag]])].sort((a, b) => a - b);
      }
      capture.progress(result.samples / wanted);
      if (result.samples === wanted) finished.abort();
    },
  };
  capture.stop.addEventListener('abort', () => finished.abort());

  const connection = { settings, stream: settings.place, listener, stop: finished.signal };
  const loss = await readDevice(connection).catch((error: unknown) => error);
  await writer?.close();
  if (diskFault) throw diskFault;
  // The last samples may be confirmed only by the end of the connection.
  if (!loss || result.samples === wanted) return result;
  if (result.samples === 0) throw loss;
  const amount = wanted === Infinity ? result.samples : `${result.samples} of ${wanted}`;
  throw new MyographError(
    'DEVICE',
    `The stream ended after ${amount} samples, saved in ${writer?.path}. ${messageOf(loss)}`,
  );
}
