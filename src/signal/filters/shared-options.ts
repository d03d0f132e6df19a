// The options that several kinds of filter take, and their checks.
import { Type } from '@sinclair/typebox';
import { MyographError } from '../../base/errors';
import { option } from '../../base/options';

const MAX_BUTTERWORTH_ORDER = 16;

export const sharedOptions = {
  cutoffHz: Type.Optional(
    option.number({
      title: 'Cutoff',
      unit: 'Hz',
      exclusiveMinimum: 0,
      placeholder: 'high-pass 20, low-pass 450, envelope 5',
    }),
  ),
  order: Type.Optional(
    option.integer({
      title: 'Order',
      minimum: 1,
      maximum: 1000,
      placeholder: 'Butterworth 4, FIR 50, envelope 2',
    }),
  ),
};

export function requireButterworthOrder(order: number): void {
  if (order <= MAX_BUTTERWORTH_ORDER) return;
  throw new MyographError(
    'BAD_OPTION',
    `Option order is ${order}, but a Butterworth filter takes at most ${MAX_BUTTERWORTH_ORDER}. Lower it.`,
  );
}

/** `name` says whose frequency it is, such as "highpass filter's cutoffHz". */
export function belowNyquist(
  name: string,
  frequencyHz: number,
  sampleRate: number,
  fix = 'Lower it, or tick Bypass (--set NODE.bypass=true)',
): number {
  if (frequencyHz < sampleRate / 2) return frequencyHz;
  throw new MyographError(
    'BAD_OPTION',
    `The ${name} is ${frequencyHz} Hz, but must be below the Nyquist frequency, ${sampleRate / 2} Hz at ${sampleRate} samples a second. ${fix}.`,
  );
}
