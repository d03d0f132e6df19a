// Removes noise above the cutoff.
import { defineFilter } from '../definition';
import { butterworthDesign } from '../linear';
import { sharedOptions } from '../shared-options';

export const lowpass = defineFilter({
  title: 'Low-pass (Butterworth)',
  worksOn: 'streams and windows',
  options: sharedOptions,
  design: ({ cutoffHz = 450, order = 4 }) => butterworthDesign('lowpass', 'low', cutoffHz, order),
});
