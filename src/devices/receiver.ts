// Turns the bytes of one connection into blocks, and notices what is wrong with them.
import type { Block } from '../signal/signal';
import { BlockAssembler } from './block-assembler';
import type { DeviceSettings } from './device-options';
import { guessProtocol } from './protocols/by-name';
import type { Decoder } from './protocols/protocol';
import { RateMeter } from './rate-meter';

/** The latest bytes that gave no sample are kept, to tell what they might be. */
const KEPT_BYTES = 8192;

export interface Health {
  measuredHz?: number;
  /** The measured rate has stayed away from the configured one. */
  rateIsOff: boolean;
  gaps: number;
  /** An estimate, except for a Cyton, which counts its packets. */
  lostSamples: number;
}

export interface SignalListener {
  block(block: Block, health: Health): void;
  warn(text: string): void;
}

export class Receiver {
  /** Samples so far. */
  samples = 0;
  private gaps = 0;
  private lostSamples = 0;
  private unexplained: Buffer = Buffer.alloc(0);
  private readonly decoder: Decoder;
  private readonly assembler: BlockAssembler;
  private readonly meter: RateMeter;

  constructor(
    private readonly settings: DeviceSettings,
    stream: string,
    private readonly listener: SignalListener,
  ) {
    this.meter = new RateMeter(settings.rateHz);
    this.assembler = new BlockAssembler(settings, stream, (block) => this.deliver(block));
    this.decoder = settings.codec.decoder(settings, {
      sample: (codes, leadOff) => {
        this.samples++;
        this.assembler.add(codes, leadOff);
      },
      gap: (samples) => {
        this.assembler.skip(samples);
        this.gaps++;
        this.lostSamples += samples;
      },
      warn: (text) => listener.warn(text),
    });
  }

  push(bytes: Buffer): void {
    const before = this.samples;
    this.assembler.bytesArrived();
    this.decoder.push(bytes);
    this.unexplained = Buffer.concat(this.samples > before ? [] : [this.unexplained, bytes]).subarray(-KEPT_BYTES);
  }

  /** Sends all that silence confirms, without waiting for a full block. */
  settle(): void {
    const before = this.samples;
    this.decoder.settle();
    this.assembler.flush();
    if (this.samples > before) this.unexplained = Buffer.alloc(0);
  }

  /** Why no sample has come lately, and what to do. */
  explainSilence(): string {
    const { port, protocol, channels, baudRate, codec } = this.settings;
    if (this.unexplained.length < 2 * codec.bytesPerSample(channels)) {
      return this.samples > 0
        ? `The board on ${port} has gone silent. Check its cable and power.`
        : `No samples come from ${port}. Check that the board is on, and whether it needs a start command.`;
    }
    const guess = guessProtocol(this.unexplained);
    const advice = guess
      ? `They look like ${guess}; check the protocol and its options.`
      : `Check the protocol, the channels and the baud rate (${baudRate}).`;
    return `The bytes from ${port} do not fit protocol ${protocol} with ${channels} channels. ${advice}`;
  }

  private deliver(block: Block): void {
    const { meter, gaps, lostSamples } = this;
    const wasOff = meter.isOff;
    meter.count(block.samples, block.receivedAt ?? 0);
    if (meter.isOff && !wasOff) {
      this.listener.warn(
        `Samples arrive at ${meter.measuredHz?.toFixed(0)} Hz, not at the ${block.sampleRate} Hz that is set. Check the sample rate, the channels and the baud rate.`,
      );
    }
    this.listener.block(block, { measuredHz: meter.measuredHz, rateIsOff: meter.isOff, gaps, lostSamples });
  }
}
