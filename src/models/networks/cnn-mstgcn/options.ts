// The trainer options that only CNN-MSTGCN takes.
import { Type } from '@sinclair/typebox';
import { option } from '../../../base/options';

const shown = { showWhen: { model: ['cnn-mstgcn'] }, placeholder: "the model's default", advanced: true };

export const mstgcnSettings = Type.Object({
  without: option.choice(
    {
      nothing: 'Nothing',
      cnn: 'The CNN',
      'distance-graph': 'The distance graph',
      'functional-graph': 'The functional graph',
      'temporal-attention': 'Temporal attention',
      'spatial-attention': 'Spatial attention',
      attention: 'Both attentions',
    },
    { title: 'Leave out', description: "The paper's ablations.", ...shown },
  ),
  chebyshevTerms: option.integer({
    title: 'Chebyshev terms',
    description: 'With 3, a node hears from those up to 2 edges away.',
    minimum: 2,
    maximum: 8,
    ...shown,
  }),
  contextKernel: option.integer({ title: 'Temporal kernel', unit: 'windows', minimum: 1, maximum: 63, ...shown }),
  denseWidth: option.integer({ title: 'Dense layer', unit: 'features', minimum: 1, maximum: 4096, ...shown }),
  graphLoss: option.number({
    title: 'Graph loss',
    description: "The weight of the learned graph's loss, beside the cross-entropy's 1.",
    minimum: 0,
    maximum: 1,
    ...shown,
  }),
});

export const mstgcnOptions = Type.Partial(mstgcnSettings).properties;
