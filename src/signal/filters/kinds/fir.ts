// A high-pass or low-pass with linear phase, by the window method.

import { range, sum } from '../../../base/arrays';
import { MyographError } from '../../../base/errors';
import { option } from '../../../base/options';
import { defineFilter } from '../definition';
import { firDesign } from '../linear';
import { belowNyquist, sharedOptions } from '../shared-options';

const sinc = (x: number): number => (x === 0 ? 1 : Math.sin(Math.PI * x) / (Math.PI * x));

/** order + 1 taps, equal to scipy.signal.firwin with its Hamming window. `cutoff` is a fraction of the Nyquist frequency. */
function hammingTaps(pass: 'high' | 'low', order: number, cutoff: number): number[] {
  const taps = range(order + 1).map((index) => {
    const lag = index - order / 2;
    const lowPass = cutoff * sinc(cutoff * lag);
    return (pass === 'low' ? lowPass : sinc(lag) - lowPass) * (0.54 + 0.46 * Math.cos((2 * Math.PI * lag) / order));
  });
  const passGain = sum(
    taps.map((tap, index) => (pass === 'low' ? tap : tap * Math.cos(Math.PI * (index - order / 2)))),
  );
  return taps.map((tap) => tap / passGain);
}

export const fir = defineFilter({
  title: 'FIR (Hamming window)',
  worksOn: 'streams and windows',
  options: {
    pass: option.choice({ high: 'High frequencies', low: 'Low frequencies' }, { title: 'Pass', default: 'high' }),
    ...sharedOptions,
  },
  design({ pass, cutoffHz = pass === 'low' ? 450 : 20, order = 50 }) {
    if (pass === 'high' && order % 2 === 1) {
      throw new MyographError('BAD_OPTION', `An FIR high-pass needs an even order, not ${order}. Use ${order + 1}.`);
    }
    const design = firDesign((sampleRate) =>
      hammingTaps(pass, order, belowNyquist("fir filter's cutoffHz", cutoffHz, sampleRate) / (sampleRate / 2)),
    );
    return { ...design, defaults: { cutoffHz, order } };
  },
});
