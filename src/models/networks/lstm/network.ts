// The LSTM that CNN-MSTGCN is compared with (Xu 2024, Table III). It reads the channels one sample at a time.
// Hochreiter and Schmidhuber 1997, "Long Short-Term Memory", https://doi.org/10.1162/neco.1997.9.8.1735
//
//   i, f, g, o = x W + h U + b;  c = sigmoid(f) c + sigmoid(i) tanh(g);  h = sigmoid(o) tanh(c)
//   [batch, context x samples, channels] to [batch, context x samples, width] in each layer; the last h decides.
import { Type } from '@sinclair/typebox';
import { range } from '../../../base/arrays';
import { affine } from '../../../engine/ops/affine';
import { lastStep, lstmRecurrence } from '../../../engine/ops/lstm';
import { sequence } from '../layers';
import type { Layer, NetworkDefinition } from '../network';
import { asSeries } from '../time-series';
import { uniform, type Weights } from '../weights';

/** Two tiles of the matrix kernel in each recurrent product. */
const WINDOWS_PER_MICRO_BATCH = 8;

const settings = Type.Object({
  width: Type.Integer({ minimum: 1, maximum: 4096 }),
  depth: Type.Integer({ minimum: 1, maximum: 64 }),
});

function lstmLayer(weights: Weights, name: string, inputs: number, width: number): Layer {
  const small = uniform(1 / Math.sqrt(width));
  const own = {
    weights: weights.add(`${name}.weights`, [inputs, 4 * width], small),
    // The forget gates start open, so that early samples reach the end (Jozefowicz 2015).
    bias: weights.add(`${name}.bias`, [4 * width], (_, index) => (Math.floor(index / width) === 1 ? 1 : 0)),
  };
  const recurrent = weights.add(`${name}.recurrent`, [width, 4 * width], small);
  return (x) => lstmRecurrence({ x: affine({ x, ...own }, {}), recurrent });
}

export const lstm: NetworkDefinition<typeof settings> = {
  settings,

  build(weights, { channels }, { width, depth }) {
    const layers = range(depth).map((at) => lstmLayer(weights, `lstm${at + 1}`, at === 0 ? channels : width, width));
    return {
      trunk: sequence(asSeries, ...layers, (x) => lastStep({ x })),
      head: sequence(),
      embeddingWidth: width,
      microBatch: WINDOWS_PER_MICRO_BATCH,
      wholeBatchHead: false,
    };
  },
};
