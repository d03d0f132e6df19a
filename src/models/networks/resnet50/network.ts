// The ResNet50 (He 2016) that CNN-MSTGCN is compared with (Xu 2024, Table II). A window is an image of
// samples x channels, with a colour for each window of its context. Every convolution is followed by batch norm.
// He et al. 2016, "Deep Residual Learning for Image Recognition", https://arxiv.org/abs/1512.03385
//
//   7 x 7 convolution, stride 2; 3 x 3 max pool, stride 2           [batch, samples / 4, channels / 4, 64]
//   3, 4, 6 and 3 bottlenecks: ReLU(x + 1 x 1(3 x 3(1 x 1(x))))     [batch, samples / 32, channels / 32, 2048]
//   the mean over the image                                         [batch, 2048]
import { Type } from '@sinclair/typebox';
import * as tf from '@tensorflow/tfjs-core';
import { range, sum } from '../../../base/arrays';
import { addRelu } from '../../../engine/ops/activations';
import { meanOfRows } from '../../../engine/ops/mean-of-rows';
import { patches } from '../../../engine/ops/patches';
import { channelsFirst, denseBatchNorm, sequence } from '../layers';
import type { Layer, NetworkDefinition } from '../network';
import type { Weights } from '../weights';

const BLOCKS_PER_STAGE = [3, 4, 6, 3];
const EXPANSION = 4;
/** Eight of the paper's windows. Batch norm takes its moments from a micro-batch, and memory allows no more. */
const PIXELS_PER_MICRO_BATCH = 8 * 128 * 100;

const settings = Type.Object({
  width: Type.Integer({ minimum: 1, maximum: 4096 }),
  depth: Type.Integer({ minimum: 14, maximum: 64 }),
});

interface Convolution {
  size: number;
  inputs: number;
  outputs: number;
  stride?: number;
  relu?: boolean;
  firstGain?: number;
}

function convolution(weights: Weights, name: string, { size, inputs, stride = 1, ...rest }: Convolution): Layer {
  const linear = denseBatchNorm(weights, name, { inputs: size * size * inputs, bias: false, ...rest });
  const slide = { size, stride, padding: (size - 1) / 2 };
  return size === 1 && stride === 1 ? linear : sequence((x) => patches({ x }, { down: slide, across: slide }), linear);
}

function bottleneck(weights: Weights, name: string, inputs: number, width: number, stride: number): Layer {
  const outputs = EXPANSION * width;
  const residual = sequence(
    convolution(weights, `${name}.reduce`, { size: 1, inputs, outputs: width, relu: true }),
    convolution(weights, `${name}.spatial`, { size: 3, inputs: width, outputs: width, stride, relu: true }),
    // Each block starts as its shortcut, so that the deep network learns from the first step (Goyal 2017).
    convolution(weights, `${name}.expand`, { size: 1, inputs: width, outputs, firstGain: 0 }),
  );
  const shortcut =
    inputs === outputs ? sequence() : convolution(weights, `${name}.shortcut`, { size: 1, inputs, outputs, stride });
  return (x, pass) => addRelu({ a: residual(x, pass), b: shortcut(x, pass) });
}

const asImage: Layer = (windows) => {
  const [batch, context, samples, channels] = windows.shape;
  return tf.reshape(channelsFirst(tf.reshape(windows, [batch, context, -1])), [batch, samples, channels, context]);
};
/** tfjs-node pools only "valid" or "same", so the border is added first. After a ReLU, zeros change no maximum. */
const maxPool: Layer = (x) => {
  const border = [0, 1, 1, 0].map((width): [number, number] => [width, width]);
  return tf.maxPool(tf.pad(x as tf.Tensor4D, border), 3, 2, 'valid');
};
const meanOfImage: Layer = (x) => meanOfRows({ x: tf.reshape(x, [x.shape[0], -1, x.shape[3] as number]) });

export const resNet50: NetworkDefinition<typeof settings> = {
  settings,

  build(weights, { context, samples, channels }, { width, depth }) {
    // A bottleneck has three layers, and the stem and the output are the other two.
    const share = (depth - 2) / (3 * sum(BLOCKS_PER_STAGE));
    const stem = convolution(weights, 'stem', { size: 7, inputs: context, outputs: width, stride: 2, relu: true });
    let features = width;
    const bottlenecks = BLOCKS_PER_STAGE.flatMap((blocks, stage) =>
      range(Math.max(Math.round(share * blocks), 1)).map((block) => {
        const [inputs, inner] = [features, width * 2 ** stage];
        features = EXPANSION * inner;
        return bottleneck(weights, `stage${stage + 1}.${block + 1}`, inputs, inner, stage > 0 && block === 0 ? 2 : 1);
      }),
    );
    return {
      trunk: sequence(asImage, stem, maxPool, ...bottlenecks, meanOfImage),
      head: sequence(),
      embeddingWidth: features,
      microBatch: Math.max(Math.floor(PIXELS_PER_MICRO_BATCH / (samples * channels)), 4),
      wholeBatchHead: false,
      // Each further thread would hold four more copies of the weights, and activations of its own.
      mostThreads: 1,
    };
  },
};
