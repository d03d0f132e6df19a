// Describes signal by patterns: features of short windows that can be put in another channel order without measuring again.
import { range } from '../base/arrays';
import type { ModelInput } from '../datasets/dataset';
import type { Wiring } from '../datasets/wiring';
import { Meter, NODE_FEATURES } from '../models/classical/tangent-space';
import { addScaled, type Floats, type Matrix, zeros } from '../numeric/matrix';

/** With more channels, amplitudes alone say enough. */
const MOST_CORRELATED_CHANNELS = 16;
/** The signal and its first difference. */
const CORRELATED_ORDERS = 2;

/** Amplitude features to the signal's log amplitude, and how each difference's compares with the one before. */
export function toSlopes(amplitudes: Floats, channels: number): void {
  for (let i = NODE_FEATURES * channels - 1; i >= channels; i--) amplitudes[i] -= amplitudes[i - channels];
}

/** A pattern holds each channel's log amplitude, two measures of its spectrum, and Fisher's z of each pair's correlation. */
export class PatternSpace {
  readonly width: number;
  /** The one or two channels of each feature, and where the block of like features starts. */
  readonly features: { start: number; first: number; second?: number }[];
  private readonly meter: Meter;

  constructor(
    readonly input: ModelInput,
    /** The length of a pattern's window. */
    readonly samples: number,
    correlated: boolean = input.channels <= MOST_CORRELATED_CHANNELS,
  ) {
    const { channels } = input;
    const pairs = range(correlated ? channels : 0).flatMap((first) =>
      range(first).map((second) => ({ first, second })),
    );
    const amplitudes = NODE_FEATURES * channels;
    this.features = [
      ...range(amplitudes).map((i) => ({ start: i - (i % channels), first: i % channels })),
      ...range(CORRELATED_ORDERS).flatMap((order) =>
        pairs.map((pair) => ({ start: amplitudes + order * pairs.length, ...pair })),
      ),
    ];
    this.width = this.features.length;
    this.meter = new Meter({ ...input, samples, context: 1 });
  }

  /** The patterns of the windows at `starts` in `values`, and the mean correlation of each two channels. */
  measure(values: Float32Array, starts: number[]): { patterns: Matrix<Float64Array>; correlations: Float64Array } {
    const { meter, width, features } = this;
    const { channels } = this.input;
    const patterns = zeros(starts.length, width);
    const correlations = new Float64Array(channels ** 2);
    const matrices = meter.covariances.map(() => new Float64Array(channels ** 2));
    for (const [row, start] of starts.entries()) {
      meter.measure(values.subarray(start * channels, (start + this.samples) * channels));
      const pattern = patterns.data.subarray(row * width, (row + 1) * width);
      pattern.set(meter.amplitudes);
      toSlopes(pattern, channels);
      for (const [order, covariance] of meter.covariances.entries()) correlationsOf(covariance, matrices[order]);
      for (let i = NODE_FEATURES * channels; i < width; i++) {
        const { start: block, first, second = 0 } = features[i];
        pattern[i] = Math.atanh(matrices[block > NODE_FEATURES * channels ? 1 : 0][first * channels + second]);
      }
      addScaled(correlations, matrices[0], 1 / starts.length);
    }
    return { patterns, correlations };
  }

  /** The patterns that the rewired signal would have had. */
  rewired(patterns: Matrix, { sources, signs }: Wiring): Matrix<Float64Array> {
    const { width } = this;
    const result = zeros(patterns.rows, width);
    for (const [i, { start, first, second }] of this.features.entries()) {
      const [a, b] = [sources[first], sources[second ?? first]];
      const [high, low] = [Math.max(a, b), Math.min(a, b)];
      const from = start + (second === undefined ? a : (high * (high - 1)) / 2 + low);
      const sign = signs[first] * signs[second ?? first];
      for (let at = 0; at < result.data.length; at += width) result.data[at + i] = sign * patterns.data[at + from];
    }
    return result;
  }
}

/** `correlations` spares an allocation. */
export function correlationsOf(
  { rows: channels, data }: Matrix,
  correlations = new Float64Array(data.length),
): Float64Array {
  const scales = range(channels).map((channel) => 1 / Math.sqrt(data[channel * (channels + 1)] || 1));
  for (let i = 0, at = 0; i < channels; i++) {
    for (let j = 0; j < channels; j++, at++) correlations[at] = data[at] * scales[i] * scales[j];
  }
  return correlations;
}
