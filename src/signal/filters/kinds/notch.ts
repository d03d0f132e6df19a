// Removes mains hum, and those of its harmonics that the signal can hold.

import { range } from '../../../base/arrays';
import { option } from '../../../base/options';
import { defineFilter } from '../definition';
import { notch as notchSection } from '../iir-design';
import { iirDesign } from '../linear';
import { belowNyquist } from '../shared-options';

const NO_HUM =
  'Such a signal holds no hum to remove there: tick Bypass (in an example, --set mains.bypass=true). If it is an envelope, bypass the high-pass too (--set high-pass.bypass=true)';

export const notch = defineFilter({
  title: 'Mains notch',
  worksOn: 'streams and windows',
  options: {
    frequencyHz: option.number({
      title: 'Mains',
      description: '50 in most of the world, 60 in most of the Americas.',
      unit: 'Hz',
      default: 50,
      exclusiveMinimum: 0,
    }),
    quality: option.number({
      title: 'Q',
      description: 'The frequency over the width of the notch.',
      default: 30,
      minimum: 1,
      maximum: 1000,
    }),
    harmonics: option.integer({
      title: 'Harmonics',
      description: '1 removes the mains frequency alone; 3 also removes twice and three times that.',
      default: 1,
      minimum: 1,
      maximum: 40,
    }),
  },
  design: ({ frequencyHz, quality, harmonics }) =>
    iirDesign((sampleRate) => {
      const mainsHz = belowNyquist("notch filter's frequencyHz", frequencyHz, sampleRate, NO_HUM);
      return range(harmonics)
        .map((index) => (index + 1) * mainsHz)
        .filter((harmonicHz) => harmonicHz < sampleRate / 2)
        .map((harmonicHz) => notchSection(harmonicHz, quality, sampleRate));
    }),
});
