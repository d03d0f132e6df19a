// Fits each channel's input scaling to the training windows.
import { MyographError } from '../../../base/errors';
import { type Dataset, frameOf } from '../../../datasets/dataset';
import { FLOAT_MAX } from '../instance';

/** A channel this much quieter than the loudest is flat. It is silenced, as it would otherwise be amplified without bound. */
const FLAT_RATIO = 1e-6;

/**
 * [4, channels]: lowest, highest, mean, gain. Standardising undoes the shift and stretch of min-max scaling,
 * so what remains of a `minmax` stage is that values stay within the training range.
 */
export function fitScaling(data: Dataset, indices: readonly number[]): Float32Array {
  const { channels, context, samples, stages } = data.input;
  // Sums are taken around a sample of the channel, so that a large offset costs no precision.
  const origin = frameOf(data, indices[0]).slice(0, channels);
  const [lowest, highest] = [origin.slice(), origin.slice()];
  const [sums, squares] = [new Float64Array(channels), new Float64Array(channels)];
  for (const index of indices) {
    for (let position = 0; position < context; position++) {
      const frame = frameOf(data, index, position);
      for (let row = 0; row < frame.length; row += channels) {
        for (let channel = 0; channel < channels; channel++) {
          const value = frame[row + channel];
          const centred = value - origin[channel];
          sums[channel] += centred;
          squares[channel] += centred * centred;
          if (value < lowest[channel]) lowest[channel] = value;
          if (value > highest[channel]) highest[channel] = value;
        }
      }
    }
  }
  const count = indices.length * context * samples;
  const deviations = squares.map((square, channel) =>
    Math.sqrt(Math.max(square / count - (sums[channel] / count) ** 2, 0)),
  );
  const loudest = Math.max(...deviations);
  if (!(loudest > 0 && Number.isFinite(loudest))) {
    throw new MyographError(
      'BAD_INPUT',
      `The training signal is ${loudest === 0 ? 'flat on every channel' : 'not finite'}. Check the electrodes and the filters.`,
    );
  }
  const bounded = stages.some(({ type, options }) => type === 'filter' && options.kind === 'minmax');
  return Float32Array.of(
    ...(bounded ? lowest : lowest.fill(-FLOAT_MAX)),
    ...(bounded ? highest : highest.fill(FLOAT_MAX)),
    ...sums.map((total, channel) => origin[channel] + total / count),
    ...deviations.map((deviation) => (deviation > FLAT_RATIO * loudest ? 1 / deviation : 0)),
  );
}
