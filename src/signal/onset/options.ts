// The options of emg-onset.
import { type Static, Type } from '@sinclair/typebox';
import { option } from '../../base/options';

const keepsPart = { showWhen: { mode: ['keep'] } };

export const onsetSchema = Type.Object({
  mode: option.choice(
    { mark: 'Mark the signal as active or not', gate: 'Pass contractions only', keep: 'Keep part of each contraction' },
    { title: 'Action', default: 'mark' },
  ),
  part: option.choice(
    { middle: 'The middle (sent when it ends)', start: 'From the onset (sent at once)' },
    { title: 'Part', default: 'middle', ...keepsPart },
  ),
  skipMs: option.number({
    title: 'Skip',
    unit: 'ms',
    default: 0,
    minimum: 0,
    maximum: 60_000,
    showWhen: { mode: ['keep'], part: ['start'] },
  }),
  keepMs: option.number({ title: 'Keep', unit: 'ms', default: 1000, minimum: 10, maximum: 30_000, ...keepsPart }),
  keepRest: option.flag({
    title: 'Keep labelled rest',
    description: 'Treats it like a contraction, so that a trainer gets its rest class. Otherwise none of it passes.',
    default: true,
    showWhen: { mode: ['gate', 'keep'] },
  }),
  deviations: option.number({
    title: 'Threshold',
    description: 'Above the resting mean.',
    unit: 'SD',
    default: 3,
    exclusiveMinimum: 0,
    maximum: 1000,
  }),
  restFrom: option.choice(
    { auto: 'Labelled rest, else the start', labels: 'Labelled rest', start: 'The start of the signal' },
    { title: 'Calibrate on', default: 'auto' },
  ),
  restMs: option.number({ title: 'Rest needed', unit: 'ms', default: 1000, minimum: 50, maximum: 60_000 }),
  minimumMs: option.number({
    title: 'Minimum duration',
    description: 'Shorter bursts and shorter pauses are ignored.',
    unit: 'ms',
    default: 100,
    minimum: 0,
    maximum: 5000,
  }),
  hysteresis: option.number({
    title: 'Hysteresis',
    description: 'A contraction ends this fraction of the way down from the threshold to the resting mean.',
    default: 0.25,
    minimum: 0,
    maximum: 1,
    advanced: true,
  }),
  smoothMs: option.number({ title: 'Smoothing', unit: 'ms', default: 50, minimum: 0, maximum: 2000, advanced: true }),
});

export type OnsetOptions = Static<typeof onsetSchema>;
