// The trainer options that networks take.
import { type Static, type TObject, Type } from '@sinclair/typebox';
import { type Condition, option } from '../../base/options';
import { mstgcnOptions } from './cnn-mstgcn/options';
import { networkDefaults, networks } from './entries';
import { pcsEmgNetOptions } from './pcs-emgnet/options';

/** An option applies to the networks that have a default for it. */
function where(name: string): { showWhen: Condition; placeholder: string } {
  const model = Object.keys(networks).filter((kind) => name in networkDefaults(kind));
  return { showWhen: { model }, placeholder: "the model's default" };
}

export const networkOptions = {
  epochs: Type.Optional(
    option.integer({
      title: 'Epochs',
      description: 'The most passes over the training windows.',
      minimum: 1,
      maximum: 100_000,
      ...where('epochs'),
    }),
  ),
  batchSize: Type.Optional(
    option.integer({ title: 'Batch size', unit: 'windows', minimum: 2, maximum: 65_536, ...where('batchSize') }),
  ),
  learningRate: Type.Optional(
    option.number({
      title: 'Learning rate',
      description: "Adam's rate; the peak of a one-cycle schedule.",
      exclusiveMinimum: 0,
      ...where('learningRate'),
    }),
  ),
  schedule: Type.Optional(
    option.choice(
      {
        constant: 'Constant',
        plateau: 'x 0.1 after 10 epochs without gain',
        exponential: 'x 0.95 each epoch',
        'one-cycle': 'One cycle, up then down',
      },
      { title: 'Rate schedule', description: 'One cycle usually needs the fewest epochs.', ...where('schedule') },
    ),
  ),
  weightDecay: Type.Optional(
    option.number({
      title: 'Weight decay',
      description: 'Above 0, Adam becomes AdamW.',
      minimum: 0,
      maximum: 1,
      advanced: true,
      ...where('weightDecay'),
    }),
  ),
  validationFraction: Type.Optional(
    option.number({
      title: 'Validation share',
      description: 'The part of the training windows that chooses the best epoch. With 0 the last epoch is kept.',
      minimum: 0,
      maximum: 0.5,
      advanced: true,
      ...where('validationFraction'),
    }),
  ),
  validationSplit: Type.Optional(
    option.choice(
      { repetitions: 'Whole repetitions', shuffled: 'Shuffled windows' },
      {
        title: 'Validate on',
        description: 'Some papers shuffle. Neighbouring windows are alike, so that hides overfitting.',
        advanced: true,
        ...where('validationFraction'),
        placeholder: 'whole repetitions',
      },
    ),
  ),
  patience: Type.Optional(
    option.integer({
      title: 'Patience',
      unit: 'epochs',
      description: 'Stops after this long without a better validation loss; 0 never stops early.',
      minimum: 0,
      advanced: true,
      ...where('patience'),
    }),
  ),
  width: Type.Optional(
    option.integer({ title: 'Width', unit: 'features', minimum: 1, maximum: 4096, advanced: true, ...where('width') }),
  ),
  depth: Type.Optional(
    option.integer({ title: 'Depth', unit: 'layers', minimum: 1, maximum: 64, advanced: true, ...where('depth') }),
  ),
  dropout: Type.Optional(
    option.number({ title: 'Dropout', minimum: 0, exclusiveMaximum: 1, advanced: true, ...where('dropout') }),
  ),
  kernelSamples: Type.Optional(
    option.integer({
      title: 'Kernel',
      description: 'The length of the first convolution. STGCN-GR: 5. PCS-EMGNet: 10, or 5 below 500 Hz.',
      showWhen: { model: ['stgcn-gr', 'pcs-emgnet'] },
      unit: 'samples',
      minimum: 1,
      maximum: 1024,
      advanced: true,
      placeholder: "the model's default",
    }),
  ),
  ...pcsEmgNetOptions,
  ...mstgcnOptions,
  freeze: Type.Optional(
    option.choice(
      { none: 'Nothing', features: 'The feature layers', hidden: 'All but the last layer' },
      {
        title: 'Freeze',
        description: 'The layers that keep their weights when a saved model is fine-tuned.',
        advanced: true,
        ...where('freeze'),
      },
    ),
  ),
  backend: Type.Optional(
    option.choice(
      { auto: 'Automatic', wasm: 'Built-in WebAssembly', tensorflow: 'Native (tfjs-node)' },
      {
        title: 'Backend',
        description: 'Automatic uses @tensorflow/tfjs-node if it is installed and works.',
        advanced: true,
        ...where('backend'),
      },
    ),
  ),
};

export type NetworkChoices = Static<TObject<typeof networkOptions>>;
