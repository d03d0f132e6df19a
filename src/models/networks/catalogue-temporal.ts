// The networks that work along time, and the trainer options that only they take.
import { Type } from '@sinclair/typebox';
import { option } from '../../base/options';
import type { NetworkEntry } from './network';

/** A cycle ends at its best, so it needs no windows set aside to choose an epoch. */
const ONE_CYCLE = { schedule: 'one-cycle', epochs: 15, batchSize: 64, weightDecay: 0.01, validationFraction: 0 };

export const temporalNetworks: Record<string, NetworkEntry> = {
  'stgcn-gr': {
    title: 'STGCN-GR',
    needsGraph: true,
    defaults: { schedule: 'exponential', batchSize: 64, width: 16, kernelSamples: 5, dropout: 0.5 },
    bench: {
      rows: 16,
      columns: 8,
      samples: 512,
      context: 1,
      sampleRate: 2048,
      stepMs: 125,
      gestures: 65,
      batch: 64,
      graph: 'correlation',
    },
    definition: async () => (await import('./stgcn-gr/network.js')).stgcnGr,
  },
  'pcs-emgnet': {
    title: 'PCS-EMGNet',
    needsGraph: false,
    defaults: {
      ...ONE_CYCLE,
      learningRate: 2e-3,
      width: 128,
      dropout: 0.2,
      partialBlock: true,
      channelSelection: true,
    },
    bench: { rows: 1, columns: 12, samples: 500, context: 1, sampleRate: 2000, stepMs: 25, gestures: 53, batch: 128 },
    definition: async () => (await import('./pcs-emgnet/network.js')).pcsEmgNet,
  },
  lstm: {
    title: 'LSTM',
    needsGraph: false,
    defaults: { ...ONE_CYCLE, learningRate: 5e-3, width: 64, depth: 4 },
    definition: async () => (await import('./lstm/network.js')).lstm,
  },
  resnet50: {
    title: 'ResNet50',
    needsGraph: false,
    defaults: { ...ONE_CYCLE, learningRate: 1e-3, width: 64, depth: 50 },
    definition: async () => (await import('./resnet50/network.js')).resNet50,
  },
};

const inSamples = { unit: 'samples', minimum: 1, maximum: 1024, advanced: true, placeholder: "the model's default" };
const ablation = { default: true, advanced: true, showWhen: { model: ['pcs-emgnet'] } };

export const temporalOptions = {
  kernelSamples: Type.Optional(
    option.integer({
      title: 'Kernel',
      description: 'The length of the first convolution. STGCN-GR: 5. PCS-EMGNet: 10, or 5 below 500 Hz.',
      showWhen: { model: ['stgcn-gr', 'pcs-emgnet'] },
      ...inSamples,
    }),
  ),
  strideSamples: Type.Optional(
    option.integer({
      title: 'Stride',
      description: 'From one patch to the next: 6, or 3 below 500 Hz.',
      showWhen: { model: ['pcs-emgnet'] },
      ...inSamples,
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
