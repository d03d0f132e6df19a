// Gathers a device's samples into blocks, with their flags and label.
import { type Annotation, type Block, bufferOf, clockMs, samplesIn } from '../signal/signal';
import { NO_CHANNELS, type SignalFormat } from './protocols/protocol';

const ascending = (channels: Set<number>): number[] => [...channels].sort((a, b) => a - b);

export class BlockAssembler {
  private readonly capacity: number;
  private values: Float32Array;
  private samples = 0;
  private firstSample = 0;
  private receivedAt = 0;
  private annotation: Annotation = {};
  private readonly leadOff = new Set<number>();
  private readonly clipped = new Set<number>();

  constructor(
    private readonly format: SignalFormat,
    blockMs: number,
    private readonly stream: string,
    private readonly send: (block: Block) => void,
  ) {
    this.capacity = Math.max(1, samplesIn(blockMs, format.rateHz));
    this.values = new Float32Array(this.capacity * format.channels);
  }

  /** Dates the samples that follow. */
  bytesArrived(): void {
    this.receivedAt = clockMs();
  }

  add(codes: ArrayLike<number>, leadOff = NO_CHANNELS, clipped = NO_CHANNELS): void {
    const { channels, unitsPerCode, fullScale = Number.NaN } = this.format;
    const { values } = this;
    const row = this.samples * channels;
    for (let channel = 0; channel < channels; channel++) {
      const code = codes[channel];
      if (code >= fullScale || code < -fullScale) this.clipped.add(channel);
      values[row + channel] = code * unitsPerCode;
      if (Number.isFinite(values[row + channel])) continue;
      // Some programs send NaN for an electrode that is off. It would stay in every filter for good.
      values[row + channel] = 0;
      this.leadOff.add(channel);
    }
    for (const channel of leadOff) this.leadOff.add(channel);
    for (const channel of clipped) this.clipped.add(channel);
    if (++this.samples === this.capacity) this.flush();
  }

  annotate(annotation: Annotation): void {
    this.flush();
    this.annotation = annotation;
  }

  skip(samples: number): void {
    this.flush();
    this.firstSample += samples;
  }

  flush(): void {
    const { samples, firstSample, stream, receivedAt, leadOff, clipped } = this;
    if (samples === 0) return;
    const { channels, rateHz, unit, layout } = this.format;
    const block: Block = {
      kind: 'block',
      data: bufferOf(this.values.subarray(0, samples * channels)),
      channels,
      samples,
      sampleRate: rateHz,
      unit,
      stream,
      firstSample,
      stages: [],
      receivedAt,
      ...this.annotation,
      ...(layout && { layout }),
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
