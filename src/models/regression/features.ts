// A regression model's features: each channel's log amplitude in the older and the newer half of a window.
import { mean } from '../../base/arrays';
import type { ModelInput } from '../../datasets/dataset';
import { type Floats, type Matrix, rowOf } from '../../numeric/matrix';

/** This share of the mean amplitude is added before the logarithm, so that the noise at rest counts for little. */
const FLOOR_SHARE = 0.3;

/** This share of the channels' common level is taken out, as the pattern across them says more than the level. */
const LEVEL_SHARE = 0.6;

export interface LogScaler {
  channels: number;
  floor: number;
  centre: Floats;
  /** One over the standard deviation; 0 for a feature that never varied. */
  gain: Floats;
}

export const featureCountOf = ({ context, channels }: ModelInput): number => 2 * context * channels;

/** The mean squares of a window: [context, 2, channels]. */
export function powersOf(window: Float32Array, { context, samples, channels }: ModelInput): Float32Array {
  const half = Math.ceil(samples / 2);
  const powers = new Float32Array(2 * context * channels);
  for (let part = 0; part < 2 * context; part++) {
    let at = ((part >> 1) * samples + (part % 2) * (samples - half)) * channels;
    const sums = new Float64Array(channels);
    for (let sample = 0; sample < half; sample++) {
      for (let channel = 0; channel < channels; channel++, at++) sums[channel] += (window[at] * window[at]) / half;
    }
    powers.set(sums, part * channels);
  }
  return powers;
}

/** `powers` has a row a window. */
export function logScalerOf({ rows, columns, data }: Matrix<Float32Array>, channels: number): LogScaler {
  const floor = FLOOR_SHARE * mean(data.map(Math.sqrt)) || 1;
  const [centre, gain] = [new Float32Array(columns), new Float32Array(columns)];
  for (let column = 0; column < columns; column++) {
    const logs = Float64Array.from({ length: rows }, (_, row) =>
      Math.log(Math.sqrt(data[row * columns + column]) + floor),
    );
    centre[column] = mean(logs);
    const deviation = Math.sqrt(mean(logs.map((value) => (value - centre[column]) ** 2)));
    gain[column] = deviation > 1e-4 ? 1 / deviation : 0;
  }
  return { channels, floor, centre, gain };
}

/** Turns powers into standardised log amplitudes, in place. */
export function toFeatures(powers: Float32Array, { channels, floor, centre, gain }: LogScaler): Float32Array {
  for (let j = 0; j < powers.length; j++) powers[j] = (Math.log(Math.sqrt(powers[j]) + floor) - centre[j]) * gain[j];
  for (let start = 0; start < powers.length; start += channels) {
    const level = LEVEL_SHARE * mean(powers.subarray(start, start + channels));
    for (let j = start; j < start + channels; j++) powers[j] -= level;
  }
  return powers;
}

export function toFeatureRows(powers: Matrix<Float32Array>, scaler: LogScaler): Matrix<Float32Array> {
  for (let row = 0; row < powers.rows; row++) toFeatures(rowOf(powers, row), scaler);
  return powers;
}
