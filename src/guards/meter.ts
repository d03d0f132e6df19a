// Measures the powers and cross products of a window. They can be averaged over windows, however these were filtered.
import type { ModelInput } from '../datasets/dataset';
import { MAINS_HZ } from '../signal/quality';

/** The signal and its first and second differences, which weigh ever higher frequencies. */
export const ORDERS = 3;

export type Pair = readonly [number, number];

export class Meter {
  readonly channels: number;
  /** Where the parts of a measurement start: [ORDERS, channels] powers, [mains, channels] hum, a product a pair. */
  readonly humAt: number;
  readonly pairsAt: number;
  private readonly traces: Float32Array[];
  private readonly tones: { cosine: Float32Array; sine: Float32Array }[];

  constructor(
    { channels, samples, sampleRate }: ModelInput,
    readonly pairs: readonly Pair[],
  ) {
    this.channels = channels;
    this.humAt = ORDERS * channels;
    this.pairsAt = this.humAt + MAINS_HZ.length * channels;
    this.traces = Array.from({ length: channels }, () => new Float32Array(samples));
    this.tones = MAINS_HZ.map((frequencyHz) => {
      const step = (2 * Math.PI * frequencyHz) / sampleRate;
      const wave = (shape: (phase: number) => number): Float32Array =>
        Float32Array.from({ length: samples }, (_, i) => (2 * frequencyHz < sampleRate ? shape(step * i) : 0));
      return { cosine: wave(Math.cos), sine: wave(Math.sin) };
    });
  }

  /** `frame` is [samples, channels]. */
  measure(frame: Float32Array): Float64Array {
    const moments = new Float64Array(this.pairsAt + this.pairs.length);
    for (let channel = 0; channel < this.channels; channel++) {
      this.centre(frame, channel);
      this.measurePowers(channel, moments);
      this.measureHum(channel, moments);
    }
    for (let pair = 0; pair < this.pairs.length; pair++) {
      const first = this.traces[this.pairs[pair][0]];
      const second = this.traces[this.pairs[pair][1]];
      let total = 0;
      for (let i = 0; i < first.length; i++) total += first[i] * second[i];
      moments[this.pairsAt + pair] = total / first.length;
    }
    return moments;
  }

  private centre(frame: Float32Array, channel: number): void {
    const { channels } = this;
    const trace = this.traces[channel];
    let total = 0;
    for (let i = 0; i < trace.length; i++) total += trace[i] = frame[i * channels + channel];
    const offset = total / trace.length;
    for (let i = 0; i < trace.length; i++) trace[i] -= offset;
  }

  private measurePowers(channel: number, moments: Float64Array): void {
    const trace = this.traces[channel];
    let [power, slopePower, bendPower] = [0, 0, 0];
    for (let i = 2; i < trace.length; i++) {
      const slope = trace[i] - trace[i - 1];
      const bend = slope - trace[i - 1] + trace[i - 2];
      power += trace[i] * trace[i];
      slopePower += slope * slope;
      bendPower += bend * bend;
    }
    const count = Math.max(1, trace.length - 2);
    moments[channel] = power / count;
    moments[this.channels + channel] = slopePower / count;
    moments[2 * this.channels + channel] = bendPower / count;
  }

  private measureHum(channel: number, moments: Float64Array): void {
    const trace = this.traces[channel];
    for (let tone = 0; tone < this.tones.length; tone++) {
      const { cosine, sine } = this.tones[tone];
      let [real, imaginary] = [0, 0];
      for (let i = 0; i < trace.length; i++) {
        real += trace[i] * cosine[i];
        imaginary += trace[i] * sine[i];
      }
      moments[this.humAt + tone * this.channels + channel] = (2 * (real ** 2 + imaginary ** 2)) / trace.length ** 2;
    }
  }
}
