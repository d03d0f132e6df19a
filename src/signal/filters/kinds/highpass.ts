// Removes drift and movement artefacts below the cutoff.
import { defineFilter } from '../definition';
import { butterworthDesign } from '../linear';
import { sharedOptions } from '../shared-options';

export const highpass = defineFilter({
  title: 'High-pass (Butterworth)',
  worksOn: 'streams and windows',
  options: sharedOptions,
  design: ({ cutoffHz = 20, order = 4 }) => butterworthDesign('highpass', 'high', cutoffHz, order),
});
