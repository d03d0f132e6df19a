// Keeps one band of frequencies.

import { MyographError } from '../../../base/errors';
import { option } from '../../../base/options';
import { defineFilter } from '../definition';
import { butterworthBand } from '../iir-design';
import { iirDesign } from '../linear';
import { belowNyquist, requireButterworthOrder, sharedOptions } from '../shared-options';

export const bandpass = defineFilter({
  title: 'Band-pass (Butterworth)',
  worksOn: 'streams and windows',
  options: {
    lowHz: option.number({
      title: 'From',
      unit: 'Hz',
      default: 20,
      exclusiveMinimum: 0,
    }),
    highHz: option.number({
      title: 'To',
      unit: 'Hz',
      default: 450,
      exclusiveMinimum: 0,
    }),
    order: sharedOptions.order,
  },
  design({ lowHz, highHz, order = 4 }) {
    if (lowHz >= highHz) {
      throw new MyographError('BAD_OPTION', `lowHz is ${lowHz}, but must be below highHz, ${highHz}. Swap them.`);
    }
    requireButterworthOrder(order);
    const design = iirDesign((sampleRate) =>
      butterworthBand(order, lowHz, belowNyquist("bandpass filter's highHz", highHz, sampleRate), sampleRate),
    );
    return { ...design, defaults: { order } };
  },
});
