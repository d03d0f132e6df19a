// Turns a window into one vector of features.
import { sum } from '../../base/arrays';
import { addScaled, type Matrix, rowOf, zeros } from '../../numeric/matrix';
import type { FeatureName } from './names';
import { meanAbsoluteValue, rootMeanSquare, slopeSignChanges, waveformLength, zeroCrossings } from './time-domain';
import { Welch, welchBins } from './welch';

export interface WindowShape {
  channels: number;
  samples: number;
  sampleRate: number;
}

const timeDomain = {
  mav: meanAbsoluteValue,
  wl: waveformLength,
  zc: zeroCrossings,
  ssc: slopeSignChanges,
  rms: rootMeanSquare,
};

export function featureCount(names: readonly FeatureName[], { channels, samples }: WindowShape): number {
  return channels * sum(names.map((name) => (name === 'welch' ? welchBins(samples) : 1)));
}

/** Copies [samples, channels] into `traces`, which is [channels, samples]. */
function splitChannels(frame: Float32Array, { rows, columns, data }: Matrix<Float64Array>): void {
  for (let channel = 0; channel < rows; channel++) {
    for (let i = 0; i < columns; i++) data[channel * columns + i] = frame[i * rows + channel];
  }
}

export class FeatureExtractor {
  private readonly traces: Matrix<Float64Array>;
  private readonly channels: Float64Array[];
  private readonly features: Float32Array;
  private welch?: Welch;

  constructor(
    private readonly names: readonly FeatureName[],
    private readonly shape: WindowShape,
  ) {
    this.traces = zeros(shape.channels, shape.samples);
    this.channels = Array.from({ length: shape.channels }, (_, channel) => rowOf(this.traces, channel));
    this.features = new Float32Array(featureCount(names, shape));
  }

  /** [context, samples, channels] to [feature, channel, bin], averaged over the context. Valid until the next call. */
  extract(window: Float32Array): Float32Array {
    const frameLength = this.traces.data.length;
    this.features.fill(0);
    for (let start = 0; start < window.length; start += frameLength) {
      splitChannels(window.subarray(start), this.traces);
      let offset = 0;
      for (const name of this.names) {
        const values = this.measure(name);
        addScaled(this.features.subarray(offset), values, frameLength / window.length);
        offset += values.length;
      }
    }
    return this.features;
  }

  private measure(name: FeatureName): Float64Array {
    if (name !== 'welch') return new Float64Array(this.channels.map(timeDomain[name]));
    this.welch ??= new Welch(this.shape.samples, this.shape.sampleRate);
    return this.welch.density(this.traces);
  }
}
