// The rectified signal through a Butterworth low-pass. The dialog draws the response of that low-pass.
import { defineFilter } from '../definition';
import { butterworthDesign } from '../linear';
import { sharedOptions } from '../shared-options';
import { absoluteValues } from './rectify';

export const envelope = defineFilter({
  title: 'Envelope',
  worksOn: 'streams and windows',
  options: sharedOptions,
  design({ cutoffHz = 5, order = 2 }) {
    const lowPass = butterworthDesign('envelope', 'low', cutoffHz, order);
    return {
      ...lowPass,
      kernel(shape) {
        const smoothing = lowPass.kernel(shape);
        return {
          run(input, output, fresh) {
            absoluteValues(input, output);
            smoothing.run(output, output, fresh);
          },
        };
      },
    };
  },
});
