// A linear filter's kernel and frequency response, from its coefficients.
import { sum } from '../../base/arrays';
import type { FilterDesign } from './definition';
import { FirKernel } from './fir';
import { IirKernel } from './iir';
import { butterworth, type Section } from './iir-design';
import { belowNyquist, requireButterworthOrder } from './shared-options';

function magnitudeAt(cyclesPerSample: number, coefficients: readonly number[]): number {
  const angle = 2 * Math.PI * cyclesPerSample;
  const part = (wave: (x: number) => number): number => sum(coefficients.map((c, lag) => c * wave(angle * lag)));
  return Math.hypot(part(Math.cos), part(Math.sin));
}

export function firDesign(tapsAt: (sampleRate: number) => number[]): FilterDesign {
  return {
    kernel: ({ sampleRate, channels }) => new FirKernel(tapsAt(sampleRate), channels),
    response(sampleRate) {
      const taps = tapsAt(sampleRate);
      return (frequencyHz) => magnitudeAt(frequencyHz / sampleRate, taps);
    },
  };
}

export function iirDesign(sectionsAt: (sampleRate: number) => Section[]): FilterDesign {
  return {
    kernel: ({ sampleRate, channels }) => new IirKernel(sectionsAt(sampleRate), channels),
    response(sampleRate) {
      const sections = sectionsAt(sampleRate);
      return (frequencyHz) => {
        const cycles = frequencyHz / sampleRate;
        return sections.reduce(
          (gain, [b0, b1, b2, a1, a2]) => (gain * magnitudeAt(cycles, [b0, b1, b2])) / magnitudeAt(cycles, [1, a1, a2]),
          1,
        );
      };
    },
  };
}

/** `kind` names the filter in refusals. */
export function butterworthDesign(kind: string, pass: 'high' | 'low', cutoffHz: number, order: number): FilterDesign {
  requireButterworthOrder(order);
  const sectionsAt = (sampleRate: number): Section[] =>
    butterworth(pass, order, belowNyquist(`${kind} filter's cutoffHz`, cutoffHz, sampleRate), sampleRate);
  return { ...iirDesign(sectionsAt), defaults: { cutoffHz, order } };
}
