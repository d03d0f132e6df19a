// Measures the powers and cross products of a window. They can be averaged over windows, however these were filtered.
import type { ModelInput } from '../datasets/dataset';
import { addScaled } from '../numeric/matrix';
import { inQuads, type PairQuad, Traces, WAVES } from '../numeric/traces';
import { MAINS_HZ } from '../signal/quality';

/** The signal and its first and second differences, which weigh ever higher frequencies. */
export const ORDERS = 3;

export type Pair = readonly [number, number];

export type Frame = Float32Array | Traces;

export class Meter {
  readonly channels: number;
  /** Where the parts of a measurement start: [ORDERS, channels] powers, [mains, channels] hum, a product a pair. */
  readonly humAt: number;
  readonly pairsAt: number;
  /** [samples, WAVES]: a cosine and a sine for each mains frequency. */
  private readonly waves: Float32Array;
  private readonly quads: PairQuad[];

  constructor(
    { channels, samples, sampleRate }: ModelInput,
    readonly pairs: readonly Pair[],
  ) {
    this.channels = channels;
    this.humAt = ORDERS * channels;
    this.pairsAt = this.humAt + MAINS_HZ.length * channels;
    this.quads = inQuads(pairs);
    this.waves = new Float32Array(WAVES * samples);
    for (const [tone, frequencyHz] of MAINS_HZ.entries()) {
      if (2 * frequencyHz >= sampleRate) continue;
      const step = (2 * Math.PI * frequencyHz) / sampleRate;
      for (let i = 0; i < samples; i++) this.waves.set([Math.cos(step * i), Math.sin(step * i)], WAVES * i + 2 * tone);
    }
  }

  /** `frame` is [samples, channels], or its traces without their means. A `spent` measurement spares an allocation. */
  measure(frame: Frame, spent?: Float64Array): Float64Array {
    const moments = spent?.fill(0) ?? new Float64Array(this.pairsAt + this.pairs.length);
    const traces = frame instanceof Traces ? frame : new Traces(frame, this.channels);
    if (traces !== frame) traces.removeMeans();
    this.measureHum(traces, moments);
    this.measurePairs(traces, moments);
    this.measurePowers(traces, moments);
    return moments;
  }

  private measureHum(traces: Traces, moments: Float64Array): void {
    const { channels } = this;
    const parts = traces.projections(this.waves);
    const gain = 2 * (traces.unit / traces.length) ** 2;
    for (let tone = 0; tone < MAINS_HZ.length; tone++) {
      for (let channel = 0, at = 2 * tone * channels; channel < channels; channel++, at++) {
        moments[this.humAt + tone * channels + channel] = gain * (parts[at] ** 2 + parts[at + channels] ** 2);
      }
    }
  }

  private measurePairs(traces: Traces, moments: Float64Array): void {
    const products = moments.subarray(this.pairsAt);
    traces.pairProducts(this.quads, products);
    const gain = traces.unit ** 2 / traces.length;
    for (let pair = 0; pair < products.length; pair++) products[pair] *= gain;
  }

  /** Each order is measured at the samples that all of them have. */
  private measurePowers(traces: Traces, moments: Float64Array): void {
    const count = traces.length - (ORDERS - 1);
    if (count > 0) addScaled(moments, traces.squares(), traces.unit ** 2 / count);
  }
}
