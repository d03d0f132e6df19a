// Replaces a window's spikes, as Xu 2024 does.

import { option } from '../../../base/options';
import { defineFilter } from '../definition';

/** In each channel, a value whose size exceeds mean|x| + `deviations` SD becomes mean|x|. */
function replaceOutliers(input: Float32Array, output: Float32Array, channels: number, deviations: number): void {
  const samples = input.length / channels;
  for (let c = 0; c < channels; c++) {
    let total = 0;
    let size = 0;
    let squares = 0;
    for (let i = c; i < input.length; i += channels) {
      // Measured from the first sample, so that a large offset costs no precision.
      const change = input[i] - input[c];
      total += change;
      squares += change * change;
      size += Math.abs(input[i]);
    }
    const meanSize = size / samples;
    const limit = meanSize + deviations * Math.sqrt(Math.max(0, squares / samples - (total / samples) ** 2));
    for (let i = c; i < input.length; i += channels) output[i] = Math.abs(input[i]) > limit ? meanSize : input[i];
  }
}

export const outliers = defineFilter({
  title: 'Replace outliers (per window)',
  worksOn: 'windows',
  options: {
    deviations: option.number({
      title: 'Limit',
      description: "Above the channel's mean absolute value.",
      unit: 'SD',
      default: 8,
      exclusiveMinimum: 0,
    }),
  },
  design: ({ deviations }) => ({
    kernel: ({ channels }) => ({ run: (input, output) => replaceOutliers(input, output, channels, deviations) }),
  }),
});
