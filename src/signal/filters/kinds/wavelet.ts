// Wavelet denoising of a window, as Niu 2024 does.

import { option } from '../../../base/options';
import { defineFilter } from '../definition';
import { WaveletKernel } from '../wavelet';

export const wavelet = defineFilter({
  title: 'Wavelet denoising (per window)',
  worksOn: 'windows',
  options: {
    levels: option.integer({ title: 'Levels', default: 3, minimum: 1, maximum: 10 }),
  },
  design: ({ levels }) => ({ kernel: ({ channels, samples }) => new WaveletKernel(levels, channels, samples) }),
});
