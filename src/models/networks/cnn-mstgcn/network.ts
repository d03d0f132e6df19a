// CNN-MSTGCN. Xu et al. 2024, "Cross-User Electromyography Pattern Recognition Based on a Novel Spatial-Temporal Graph
// Convolutional Network", https://doi.org/10.1109/TNSRE.2023.3342050
//
// Its Fig. 4 has two views of the electrodes, by function and by distance, under shared attention.
//
//   windows [context, samples, nodes] -> 1 x 1 convolution -> x [context, nodes, width]
//   x -> temporal attention Q (Eq. 5) -> spatial attention P (Eq. 6), [nodes, nodes]
//   x -> functional graph (Eq. 2, 3) -> Chebyshev convolution with P (Eq. 7) -> temporal convolution (Eq. 8) -+
//        distance graph (Eq. 1)      -> Chebyshev convolution with P (Eq. 7) -> temporal convolution (Eq. 8) -+-> dense
import { type Static, Type } from '@sinclair/typebox';
import * as tf from '@tensorflow/tfjs-core';
import { affine } from '../../../engine/ops/affine';
import { spreadByTerms } from '../../../engine/ops/chebyshev';
import { layerNorm } from '../../../engine/ops/layer-norm';
import { sideBySide } from '../../../engine/ops/side-by-side';
import { temporalConvolution } from '../../../engine/ops/temporal-convolution';
import { channelsFirst, dense, denseWeights, dropout, sequence } from '../layers';
import type { Layer, NetworkDefinition, Pass } from '../network';
import { filled, type Weights } from '../weights';
import { spatialAttention, temporalAttention } from './attention';
import { distanceGraph, functionalGraph } from './graphs';
import { mstgcnSettings } from './options';

const ROWS_PER_MICRO_BATCH = 2560;

const settings = Type.Object({
  ...mstgcnSettings.properties,
  width: Type.Integer({ minimum: 1, maximum: 4096 }),
  dropout: Type.Number({ minimum: 0, exclusiveMaximum: 1 }),
});

type Settings = Static<typeof settings>;

/** [batch, context, nodes, features] to [batch, steps, nodes, width]. */
type View = (x: tf.Tensor, attention: tf.Tensor | undefined, pass: Pass) => tf.Tensor;

function view(weights: Weights, name: string, termsOf: Layer, features: number, settings: Settings): View {
  const { width, chebyshevTerms, contextKernel } = settings;
  const inputs = chebyshevTerms * features;
  const theta = dense(weights, `${name}.theta`, { inputs, outputs: width, bias: false, relu: true });
  const taps = denseWeights(weights, `${name}.temporal`, { inputs: contextKernel * width, outputs: width });
  const gain = weights.add(`${name}.gain`, [width], filled(1));
  const shift = weights.add(`${name}.shift`, [width], filled(0));

  return (x, attention, pass) => {
    const z = theta(spreadByTerms({ x, terms: termsOf(x, pass), attention }), pass);
    const s = temporalConvolution({ x: z, ...taps }, { padding: Math.floor(contextKernel / 2), relu: true });
    return layerNorm({ x: s, gain, shift });
  };
}

export const cnnMstgcn: NetworkDefinition<typeof settings> = {
  settings,

  build(weights, input, settings) {
    const { without, width, contextKernel, denseWidth, graphLoss } = settings;
    const { context, channels: nodes, samples } = input;
    const has = (part: Settings['without']): boolean => without !== part;
    const features = has('cnn') ? width : samples;
    const sizes = { context, nodes, features };
    const degree = settings.chebyshevTerms - 1;

    const cnn = has('cnn') ? [dense(weights, 'cnn', { inputs: samples, outputs: width })] : [];
    const nodeFeatures = sequence(channelsFirst, ...cnn);
    const temporal = has('attention') && has('temporal-attention') ? temporalAttention(weights, sizes) : undefined;
    const spatial = has('attention') && has('spatial-attention') ? spatialAttention(weights, sizes) : undefined;
    const graphs = {
      ...(has('functional-graph') && { functional: functionalGraph(weights, features, degree, graphLoss) }),
      ...(has('distance-graph') && { distance: distanceGraph(weights, input, degree) }),
    };
    const views = Object.entries(graphs).map(([name, termsOf]) => view(weights, name, termsOf, features, settings));
    const steps = contextKernel % 2 === 1 ? context : context + 1;
    const linearHead = denseWeights(weights, 'head.dense', {
      inputs: views.length * steps * nodes * width,
      outputs: denseWidth,
    });

    return {
      trunk(windows, pass) {
        const x = nodeFeatures(windows, pass);
        const attend = temporal?.(x);
        const p = spatial?.(x, attend);
        // Q acts only through P. Without P it would do nothing, so the views then take the attended features.
        const seen = attend && !p ? attend(x) : x;
        const [left, right] = views.map((each) => each(seen, p, pass));
        return right ? sideBySide({ left, right }) : tf.reshape(left, [left.shape[0], -1]);
      },
      head: sequence(dropout(settings.dropout), (x) => affine({ x, ...linearHead }, {})),
      linearHead,
      embeddingWidth: denseWidth,
      microBatch: Math.ceil(ROWS_PER_MICRO_BATCH / (context * nodes)),
      // At the paper's size the head has 5 million weights, too many to read for every few windows.
      wholeBatchHead: true,
    };
  },
};
