// Keeps the pattern across the channels and drops the effort, as Xu 2024 does.
import { defineFilter } from '../definition';

/** At each sample the lowest channel becomes 0 and the highest 1. Equal channels all become 0. */
function rescaleAcrossChannels(input: Float32Array, output: Float32Array, channels: number): void {
  for (let start = 0; start < input.length; start += channels) {
    let lowest = input[start];
    let highest = lowest;
    for (let i = start + 1; i < start + channels; i++) {
      if (input[i] < lowest) lowest = input[i];
      if (input[i] > highest) highest = input[i];
    }
    const scale = highest > lowest ? 1 / (highest - lowest) : 0;
    for (let i = start; i < start + channels; i++) output[i] = (input[i] - lowest) * scale;
  }
}

export const rescale = defineFilter({
  title: 'Min-max across channels',
  worksOn: 'streams and windows',
  options: {},
  design: () => ({
    kernel: ({ channels }) => ({ run: (input, output) => rescaleAcrossChannels(input, output, channels) }),
  }),
});
