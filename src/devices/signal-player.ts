// Turns the emulator's signal into a device's codes, and writes them in step with the clock.
import { setImmediate as nextTurn, setTimeout as sleep } from 'node:timers/promises';
import { MyographError } from '../base/errors';
import { type Block, floatsOf, samplesIn } from '../signal/signal';
import type { Link } from './links/link';
import type { Encoder, Player, SignalFormat } from './protocols/protocol';

const WRITE_MS = 10;
const FULL_SPEED_SAMPLES = 256;
/** After a longer stall, such as while nobody reads, real time starts afresh instead of catching up. */
const MAX_LATE_MS = 1000;

export interface PlayedSignal {
  /** Their values are taken to be in the device's unit. */
  blocks: AsyncIterable<Block> | Iterable<Block>;
  /** Subtracts the first sample from all, so that signal on a large offset fits the converter. */
  removeOffset?: boolean;
  /** The value that fills the range of a device without a unit. By default, its largest code. */
  unitlessRange?: number;
  /** Writes as fast as the other end reads. */
  fullSpeed?: boolean;
  maxSamples?: number;
  warn(text: string): void;
}

/** From a host's start to its stop. */
interface Run {
  target: Pick<Link, 'write'>;
  encode: Encoder;
  format: SignalFormat;
  index: number;
  batch: Buffer[];
  dueAtMs: number;
  label?: string;
}

export class SignalPlayer implements Player {
  written = 0;
  onLabel?: Player['onLabel'];
  private current?: Run;
  private started?: () => void;
  private closed = false;
  private everClipped = false;

  constructor(
    private readonly format: SignalFormat,
    private readonly signal: PlayedSignal,
  ) {}

  play(target: Pick<Link, 'write'>, encode: Encoder, asked: Partial<SignalFormat> = {}): void {
    const format = { ...this.format, ...asked };
    if (format.rateHz !== this.format.rateHz || format.channels > this.format.channels) {
      throw new MyographError(
        'MISMATCH',
        `The host asks for ${format.channels} channels at ${format.rateHz} Hz, but the emulator has ${this.format.channels} at ${this.format.rateHz} Hz. Give both the same.`,
      );
    }
    const { unitlessRange } = this.signal;
    if (unitlessRange && format.unit !== 'uV' && format.fullScale)
      format.unitsPerCode = unitlessRange / format.fullScale;
    this.current = { target, encode, format, index: 0, batch: [], dueAtMs: performance.now() };
    this.started?.();
  }

  pause(): void {
    this.current = undefined;
  }

  close(): void {
    this.closed = true;
    this.started?.();
  }

  /** Resolves when the signal has run out. It waits while no host is listening. */
  async run(): Promise<void> {
    const { blocks, removeOffset, maxSamples, fullSpeed } = this.signal;
    const { channels, rateHz } = this.format;
    const batchSize = fullSpeed ? FULL_SPEED_SAMPLES : Math.max(1, samplesIn(WRITE_MS, rateHz));
    let offsets: Float32Array | undefined;
    for await (const block of blocks) {
      if (block.channels < channels || block.sampleRate !== rateHz) {
        throw new MyographError(
          'MISMATCH',
          `The signal has ${block.channels} channels at ${block.sampleRate} Hz, so it cannot be sent as ${channels} at ${rateHz} Hz. Make them agree.`,
        );
      }
      const values = floatsOf(block);
      offsets ??= removeOffset ? values.slice(0, channels) : new Float32Array(channels);
      for (let sample = 0; sample < block.samples && this.written !== maxSamples; sample++) {
        while (!this.current && !this.closed) await new Promise<void>((resolve) => (this.started = resolve));
        const run = this.current;
        if (!run || this.closed) return;
        if (block.label !== run.label) this.onLabel?.(block.label, run.index);
        run.label = block.label;
        const codes = this.codes(values.subarray(sample * block.channels), offsets, run.format);
        this.written++;
        if (run.batch.push(run.encode(codes, run.index++)) === batchSize) await this.write(run);
      }
      if (this.written === maxSamples) break;
    }
    if (this.current) await this.write(this.current);
  }

  private codes(values: Float32Array, offsets: Float32Array, format: SignalFormat): Float64Array {
    const { channels, unitsPerCode, fullScale } = format;
    const codes = new Float64Array(channels);
    for (let channel = 0; channel < channels; channel++) {
      const exact = (values[channel] - offsets[channel]) / unitsPerCode;
      codes[channel] = fullScale ? Math.max(-fullScale - 1, Math.min(fullScale, Math.round(exact))) : exact;
      if (this.everClipped || Math.abs(codes[channel] - exact) <= 0.5) continue;
      this.everClipped = true;
      this.signal.warn("The signal is beyond the converter's range, and clips. Lower the gain, or remove the offset.");
    }
    return codes;
  }

  private async write(run: Run): Promise<void> {
    if (performance.now() - run.dueAtMs > MAX_LATE_MS) run.dueAtMs = performance.now();
    run.dueAtMs += (1000 * run.batch.length) / run.format.rateHz;
    // Even at full speed, the host's commands get a turn.
    await (this.signal.fullSpeed || run.dueAtMs <= performance.now()
      ? nextTurn()
      : sleep(run.dueAtMs - performance.now()));
    if (run !== this.current) return;
    // The protocol's side sees the same loss, and deals with it.
    await run.target.write(Buffer.concat(run.batch.splice(0))).catch(() => {
      if (run === this.current) this.pause();
    });
  }
}
