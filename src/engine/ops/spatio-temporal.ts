// STGCN-GR's block and the mean over time, fused: [batch, nodes, samples] to [batch, nodes, width].
import * as tf from '@tensorflow/tfjs-core';
import { range } from '../../base/arrays';
import { countFlops } from '../flops';
import { address } from '../heap';
import { allocate, allocateZeros, kernel } from '../kernel';
import { defineOp } from '../op';
import { rowPitch } from '../row-pitch';
import { gatedLinear } from './activations';
import { affine } from './affine';
import { LAYER_NORM_EPSILON, layerNorm } from './layer-norm';
import { columnSums, meanOfRows } from './mean-of-rows';
import { temporalConvolution } from './temporal-convolution';

const [bindSizes, bindWeights, bindWork, forward, backward] = [
  'bindSizes',
  'bindWeights',
  'bindWork',
  'forward',
  'backward',
].map((name) => kernel('spatio-temporal', name));

const STRIP = 8;
/** The features of the nodes that pass a layer together. Their strips, 8 kB, stay in the first cache. */
const GROUP_FEATURES = 256;

type Inputs = {
  /** It and the graph come before any gradient. */
  x: tf.Tensor;
  /** [batch or 1, nodes, nodes], symmetric. */
  graph: tf.Tensor;
  /** [taps, 2 width] */
  temporal: tf.Tensor;
  temporalBias: tf.Tensor;
  /** [width, width] */
  spatial: tf.Tensor;
  spatialBias: tf.Tensor;
  gain: tf.Tensor;
  shift: tf.Tensor;
};

/** Kernels write whole sets of four strips, and so may run past the last. */
const stripsFor = (features: number): tf.Tensor => allocateZeros([features + 4, STRIP]);

/** Gives the kernels their work space, then calls `run` with each window and its graph. */
function eachWindow(inputs: Inputs, run: (window: number, x: number, graph: number) => void): void {
  const { x, graph, temporal, spatial } = inputs;
  const [[batch, nodes, samples], [taps], [width]] = [x.shape, temporal.shape, spatial.shape];
  const group = Math.ceil(GROUP_FEATURES / width);
  const pitch = rowPitch(samples + STRIP);
  const [series, edges] = [allocateZeros([nodes, pitch]), allocate([nodes + 1 + 2 * nodes * nodes])];
  bindSizes(nodes, samples, taps, width, group, LAYER_NORM_EPSILON);
  bindWeights(temporal, inputs.temporalBias, spatial, inputs.spatialBias);
  bindWork(pitch, series, edges, ...[nodes * width, 2 * group * (width + 1), group * width].map(stripsFor));
  for (const window of range(batch)) {
    run(window, address(x, window * nodes * samples), address(graph, (window % graph.shape[0]) * nodes * nodes));
  }
}

/** Where the kernel sums the gradients of these weights and of their bias. */
const sumsFor = ({ shape: [inputs, outputs = 0] }: tf.Tensor): tf.Tensor =>
  allocateZeros([inputs + 1, 4 * Math.ceil(outputs / 4)]);

function splitSums(sums: tf.Tensor, { shape: [inputs, outputs = 0] }: tf.Tensor): tf.Tensor[] {
  return [tf.slice(sums, [0, 0], [inputs, outputs]), tf.reshape(tf.slice(sums, [inputs, 0], [1, outputs]), [outputs])];
}

export const spatioTemporalBlock = defineOp<Inputs>({
  plain({ x, graph, temporal, temporalBias, spatial, spatialBias, gain, shift }) {
    const [[batch, nodes, samples], [width]] = [x.shape, spatial.shape];
    const series = tf.reshape(x, [batch * nodes, samples, 1]);
    const gated = gatedLinear({ x: temporalConvolution({ x: series, weights: temporal, bias: temporalBias }, {}) });
    const mixed = tf.matMul(tf.tile(graph, [batch / graph.shape[0], 1, 1]), tf.reshape(gated, [batch, nodes, -1]));
    const perStep = tf.reshape(mixed, [batch, nodes, -1, width]);
    const convolved = affine({ x: perStep, weights: spatial, bias: spatialBias }, { relu: true });
    return meanOfRows({ x: layerNorm({ x: convolved, gain, shift }) });
  },

  tuned(inputs) {
    const { x, temporal, spatial, gain, shift } = inputs;
    const [[batch, nodes, samples], [taps], [width]] = [x.shape, temporal.shape, spatial.shape];
    const [steps, features] = [samples - taps + 1, nodes * width];
    const flopsOf = (weights: number): number => 2 * batch * nodes * steps * weights;
    const [output, normal] = range(2).map(() => allocate([batch, nodes, width]));
    const sums = allocate([features, 4]);
    countFlops(flopsOf(temporal.size + spatial.size));
    eachWindow(inputs, (window, ...given) =>
      forward(...given, gain, shift, sums, address(normal, window * features), address(output, window * features)),
    );
    return {
      output,
      saved: [...Object.values(inputs), normal],
      backward(dy) {
        // Every step gets the same slope, and layer norm passes on only its differences between features.
        const scaled = tf.mul(dy, tf.div(gain, steps));
        const slopes = tf.sub(scaled, tf.mean(scaled, -1, true));
        const work = [tf.transpose(spatial), allocateZeros([width]), stripsFor(features), stripsFor(features)];
        const [ofTemporal, ofSpatial] = [temporal, spatial].map(sumsFor);
        countFlops(flopsOf(2 * temporal.size + 3 * spatial.size));
        eachWindow(inputs, (window, ...given) =>
          backward(...given, address(slopes, window * features), ...work, ofTemporal, ofSpatial),
        );
        const [dTemporal, temporalBias] = splitSums(ofTemporal, temporal);
        const [dSpatial, spatialBias] = splitSums(ofSpatial, spatial);
        const norm = { gain: columnSums(tf.mul(dy, normal), width), shift: columnSums(dy, width) };
        return { temporal: dTemporal, temporalBias, spatial: dSpatial, spatialBias, ...norm };
      },
    };
  },
});
