// The options of emg-filter.
import { type Static, Type } from '@sinclair/typebox';
import { option } from '../../base/options';

export const filterSchema = Type.Object({
  kind: option.choice(
    {
      highpass: 'High-pass (Butterworth)',
      lowpass: 'Low-pass (Butterworth)',
      bandpass: 'Band-pass (Butterworth)',
      notch: 'Mains notch',
      fir: 'FIR (Hamming window)',
      rectify: 'Rectify',
      envelope: 'Envelope',
      channels: 'Keep some channels',
      demean: 'Remove the mean (per window)',
      outliers: 'Replace outliers (per window)',
      wavelet: 'Wavelet denoising (per window)',
      rescale: 'Min-max across channels',
      minmax: 'Min-max from training data',
    },
    { title: 'Filter', default: 'highpass' },
  ),
  pass: option.choice(
    { high: 'High frequencies', low: 'Low frequencies' },
    { title: 'Pass', default: 'high', showWhen: { kind: ['fir'] } },
  ),
  cutoffHz: Type.Optional(
    option.number({
      title: 'Cutoff',
      unit: 'Hz',
      exclusiveMinimum: 0,
      placeholder: 'high-pass 20, low-pass 450, envelope 5',
      showWhen: { kind: ['highpass', 'lowpass', 'fir', 'envelope'] },
    }),
  ),
  lowHz: option.number({
    title: 'From',
    unit: 'Hz',
    default: 20,
    exclusiveMinimum: 0,
    showWhen: { kind: ['bandpass'] },
  }),
  highHz: option.number({
    title: 'To',
    unit: 'Hz',
    default: 450,
    exclusiveMinimum: 0,
    showWhen: { kind: ['bandpass'] },
  }),
  order: Type.Optional(
    option.integer({
      title: 'Order',
      minimum: 1,
      maximum: 1000,
      placeholder: 'Butterworth 4, FIR 50, envelope 2',
      showWhen: { kind: ['highpass', 'lowpass', 'bandpass', 'fir', 'envelope'] },
    }),
  ),
  frequencyHz: option.number({
    title: 'Mains',
    description: '50 in most of the world, 60 in most of the Americas.',
    unit: 'Hz',
    default: 50,
    exclusiveMinimum: 0,
    showWhen: { kind: ['notch'] },
  }),
  quality: option.number({
    title: 'Q',
    description: 'The frequency over the width of the notch.',
    default: 30,
    minimum: 1,
    maximum: 1000,
    showWhen: { kind: ['notch'] },
  }),
  harmonics: option.integer({
    title: 'Harmonics',
    description: '1 removes the mains frequency alone; 3 also removes twice and three times that.',
    default: 1,
    minimum: 1,
    maximum: 40,
    showWhen: { kind: ['notch'] },
  }),
  deviations: option.number({
    title: 'Limit',
    description: "Above the channel's mean absolute value.",
    unit: 'SD',
    default: 8,
    exclusiveMinimum: 0,
    showWhen: { kind: ['outliers'] },
  }),
  levels: option.integer({ title: 'Levels', default: 3, minimum: 1, maximum: 10, showWhen: { kind: ['wavelet'] } }),
  channels: Type.Optional(
    option.text({
      title: 'Channels',
      description: 'The first channel is 1. They go out in the order typed.',
      placeholder: '1-8, 12',
      showWhen: { kind: ['channels'] },
    }),
  ),
  file: Type.Optional(
    option.text({
      title: 'Or from file',
      description: 'An electrode selection saved by emg-pruner. Used when Channels is empty.',
      picker: 'graph',
      showWhen: { kind: ['channels'] },
    }),
  ),
  bypass: option.flag({ title: 'Bypass', description: 'Passes the signal on untouched.', default: false }),
});

export type FilterOptions = Static<typeof filterSchema>;
