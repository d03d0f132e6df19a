// Takes each channel's mean out of a window, as Xu 2024 does.
import { defineFilter } from '../definition';

function removeMean(input: Float32Array, output: Float32Array, channels: number): void {
  for (let c = 0; c < channels; c++) {
    let total = 0;
    for (let i = c; i < input.length; i += channels) total += input[i];
    const mean = (total * channels) / input.length;
    for (let i = c; i < input.length; i += channels) output[i] = input[i] - mean;
  }
}

export const demean = defineFilter({
  title: 'Remove the mean (per window)',
  worksOn: 'windows',
  options: {},
  design: () => ({ kernel: ({ channels }) => ({ run: (input, output) => removeMean(input, output, channels) }) }),
});
