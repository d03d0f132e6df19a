// Gathers a board's samples into blocks in microvolts, with their flags.
import { type Block, bufferOf, clockMs, samplesIn } from '../signal/signal';
import type { DeviceSettings } from './device-options';

const ascending = (channels: Set<number>): number[] => [...channels].sort((a, b) => a - b);

export class BlockAssembler {
  private readonly capacity: number;
  private values: Float32Array;
  private samples = 0;
  private firstSample = 0;
  private receivedAt = 0;
  private readonly leadOff = new Set<number>();
  private readonly clipped = new Set<number>();

  constructor(
    private readonly settings: DeviceSettings,
    private readonly stream: string,
    private readonly send: (block: Block) => void,
  ) {
    this.capacity = Math.max(1, samplesIn(settings.blockMs, settings.rateHz));
    this.values = new Float32Array(this.capacity * settings.channels);
  }

  /** Dates the samples that follow. */
  bytesArrived(): void {
    this.receivedAt = clockMs();
  }

  add(codes: Int32Array, leadOff: readonly number[]): void {
    const { channels, microvoltsPerCode, codec } = this.settings;
    for (let channel = 0; channel < channels; channel++) {
      const code = codes[channel];
      if (code === codec.fullScale || code === -codec.fullScale - 1) this.clipped.add(channel);
      this.values[this.samples * channels + channel] = code * microvoltsPerCode;
    }
    for (const channel of leadOff) this.leadOff.add(channel);
    if (++this.samples === this.capacity) this.flush();
  }

  skip(samples: number): void {
    this.flush();
    this.firstSample += samples;
  }

  flush(): void {
    const { samples, firstSample, stream, receivedAt, leadOff, clipped } = this;
    if (samples === 0) return;
    const { channels, rateHz } = this.settings;
    const block: Block = {
      kind: 'block',
      data: bufferOf(this.values.subarray(0, samples * channels)),
      channels,
      samples,
      sampleRate: rateHz,
      unit: 'uV',
      stream,
      firstSample,
      stages: [],
      receivedAt,
      ...(leadOff.size > 0 && { leadOff: ascending(leadOff) }),
      ...(clipped.size > 0 && { clipped: ascending(clipped) }),
    };
    this.values = new Float32Array(this.values.length);
    this.samples = 0;
    this.firstSample += samples;
    leadOff.clear();
    clipped.clear();
    this.send(block);
  }
}
