// Turns the bytes of one connection into blocks, and notices what is wrong with them.
import { requirePresent } from '../signal/channel-list';
import { keepChannels } from '../signal/keep-channels';
import type { Block } from '../signal/signal';
import { BlockAssembler } from './block-assembler';
import type { DeviceSettings } from './device-options';
import { guessProtocol } from './protocols/guess';
import type { Acquisition, Decoder, SignalFormat } from './protocols/protocol';
import { RateMeter } from './rate-meter';

/** The latest bytes that gave no sample are kept, to tell what they might be. */
const KEPT_BYTES = 8192;

export interface Health {
  measuredHz?: number;
  /** The measured rate has stayed away from the configured one. */
  rateIsOff: boolean;
  gaps: number;
  /** An estimate, unless the device counts its samples. */
  lostSamples: number;
}

export interface SignalListener {
  /** Comes before a connection's first block. */
  connected?(format: SignalFormat): void;
  block(block: Block, health: Health): void;
  warn(text: string): void;
}

export class Receiver {
  /** Samples so far. */
  samples = 0;
  private gaps = 0;
  private lostSamples = 0;
  private unexplained: Buffer = Buffer.alloc(0);
  private readonly format: SignalFormat;
  private readonly decoder: Decoder;
  private readonly assembler: BlockAssembler;
  private readonly meter: RateMeter;

  constructor(
    private readonly settings: DeviceSettings,
    private readonly acquisition: Acquisition,
    stream: string,
    private readonly listener: SignalListener,
  ) {
    this.format = acquisition.format ?? settings.device.format(settings);
    requirePresent(settings.keptChannels ?? [], this.format.channels, 'Option useChannels');
    listener.connected?.(this.format);
    this.meter = new RateMeter(this.format.rateHz);
    this.assembler = new BlockAssembler(this.format, settings.blockMs, stream, (block) => this.deliver(block));
    this.decoder = acquisition.decoder({
      sample: (codes, leadOff, clipped) => {
        this.samples++;
        this.assembler.add(codes, leadOff, clipped);
      },
      gap: (samples) => {
        this.assembler.skip(samples);
        this.gaps++;
        this.lostSamples += samples;
      },
      label: (label, repetition) => this.assembler.annotate(label === undefined ? {} : { label, repetition }),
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
  settle(ended: boolean): void {
    const before = this.samples;
    this.decoder.settle?.(ended);
    this.assembler.flush();
    if (this.samples > before) this.unexplained = Buffer.alloc(0);
  }

  /** Why no sample has come lately, and what to do. */
  explainSilence(): string {
    const { place, protocol, device } = this.settings;
    const serial = device.needs === 'port';
    if (this.unexplained.length < 2 * this.acquisition.bytesPerSample) {
      if (this.samples > 0) return `The device on ${place} has gone silent. Check its power and its connection.`;
      const command = 'startCommand' in device.options ? ', and whether it needs a start command' : '';
      return `No samples come from ${place}. Check that the device is on${command}.`;
    }
    const guess = serial && guessProtocol(this.unexplained);
    const advice = guess
      ? `They look like ${guess}; check the protocol and its options.`
      : `Check the protocol${serial ? ', the baud rate' : ''} and the channels.`;
    return `The bytes from ${place} do not fit protocol ${protocol} with ${this.format.channels} channels. ${advice}`;
  }

  private deliver(block: Block): void {
    const { meter, gaps, lostSamples } = this;
    const wasOff = meter.isOff;
    meter.count(block.samples, block.receivedAt ?? 0);
    if (meter.isOff && !wasOff) {
      this.listener.warn(
        `Samples arrive at ${meter.measuredHz?.toFixed(0)} Hz, not at the ${block.sampleRate} Hz that is expected. Check the sample rate and the channels, and on a serial port the baud rate.`,
      );
    }
    const { keptChannels } = this.settings;
    const kept = keptChannels ? (keepChannels(block, keptChannels) as Block) : block;
    this.listener.block(kept, { measuredHz: meter.measuredHz, rateIsOff: meter.isOff, gaps, lostSamples });
  }
}
