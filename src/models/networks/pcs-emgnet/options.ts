// The trainer options that only PCS-EMGNet takes.
import { Type } from '@sinclair/typebox';
import { option } from '../../../base/options';

const shown = { advanced: true, showWhen: { model: ['pcs-emgnet'] } };
const ablation = { default: true, ...shown };

export const pcsEmgNetOptions = {
  strideSamples: Type.Optional(
    option.integer({
      title: 'Stride',
      description: 'From one patch to the next: 6, or 3 below 500 Hz.',
      unit: 'samples',
      minimum: 1,
      maximum: 1024,
      placeholder: "the model's default",
      ...shown,
    }),
  ),
  partialBlock: option.flag({
    title: 'Partial block',
    description: 'Weights and convolves a quarter of the features. Off is an ablation of the paper.',
    ...ablation,
  }),
  channelSelection: option.flag({
    title: 'Channel selection',
    description: 'Gates the features down to half. Off is an ablation of the paper.',
    ...ablation,
  }),
};
