// Stock wasm kernels that we replace, so that plain TensorFlow.js code is quick too.
import * as tf from '@tensorflow/tfjs-core';
import { wasmBackend } from './heap';
import { kernel } from './kernel';
import { multiply, rowsOf, transposeOf } from './matrix';

type Inputs = Record<string, tf.TensorInfo>;

/** Gives `undefined` for a case that it leaves to the stock kernel. */
type Replacement = (inputs: Inputs, attrs: tf.NamedAttrMap) => tf.TensorInfo | undefined;

const add = kernel('elements', 'add');
const transpose = kernel('matrix', 'transpose');
const { arraysEqual, sizeFromShape } = tf.util;

const output = (shape: number[]): tf.TensorInfo => wasmBackend().makeOutput(shape, 'float32');

/** The stock kernel copies, and so every tensor that is saved for a gradient would be copied. */
function share({ x: { dataId, shape, dtype } }: Inputs): tf.TensorInfo {
  wasmBackend().incRef(dataId);
  return { dataId, shape, dtype };
}

function batchMatMul({ a, b }: Inputs, { transposeA, transposeB }: tf.NamedAttrMap): tf.TensorInfo | undefined {
  const [[aRows, aColumns], [bRows, bColumns]] = [a.shape.slice(-2), b.shape.slice(-2)];
  const [m, k] = transposeA ? [aColumns, aRows] : [aRows, aColumns];
  const [depth, n] = transposeB ? [bColumns, bRows] : [bRows, bColumns];
  const batch = tf.broadcast_util.assertAndGetBroadcastShape(a.shape.slice(0, -2), b.shape.slice(0, -2));
  if (k !== depth || k === 0 || a.dtype !== 'float32') return undefined;
  const c = output([...batch, m, n]);
  for (let index = 0; index < sizeFromShape(batch); index++) {
    multiply({
      m,
      n,
      k,
      a: { ...(transposeA ? transposeOf : rowsOf)(a, aColumns), offset: broadcastIndex(index, batch, a) * m * k },
      b: { ...(transposeB ? transposeOf : rowsOf)(b, bColumns), offset: broadcastIndex(index, batch, b) * k * n },
      c: { tensor: c, row: n, offset: index * m * n },
    });
  }
  return c;
}

/** Which of an operand's matrices belongs to matrix `index` of the result. */
function broadcastIndex(index: number, batch: number[], { shape }: tf.TensorInfo): number {
  let [rest, found, stride] = [index, 0, 1];
  for (let axis = 1; axis <= shape.length - 2; axis++) {
    const [size, own] = [batch[batch.length - axis], shape[shape.length - 2 - axis]];
    found += ((rest % size) % own) * stride;
    rest = Math.floor(rest / size);
    stride *= own;
  }
  return found;
}

function addAlike({ a, b }: Inputs): tf.TensorInfo | undefined {
  if (a.dtype !== 'float32' || !arraysEqual(a.shape, b.shape)) return undefined;
  const y = output(a.shape);
  add(sizeFromShape(a.shape), a, b, y);
  return y;
}

function swapLastAxes({ x }: Inputs, attrs: tf.NamedAttrMap): tf.TensorInfo | undefined {
  const order = attrs.perm as number[];
  const last = order.length - 1;
  if (x.dtype !== 'float32' || order[last] !== last - 1 || order.some((axis, at) => at < last - 1 && axis !== at)) {
    return undefined;
  }
  const y = output(order.map((axis) => x.shape[axis]));
  transpose(sizeFromShape(x.shape.slice(0, -2)), x.shape[last - 1], x.shape[last], x, y);
  return y;
}

const replacements: Record<string, Replacement> = {
  Identity: share,
  BatchMatMul: batchMatMul,
  Add: addAlike,
  Transpose: swapLastAxes,
};

/** Call once. The replacements act whenever `enabled` says so. */
export function replaceKernels(enabled: () => boolean): void {
  for (const [name, replacement] of Object.entries(replacements)) {
    const stock = tf.getKernel(name, 'wasm');
    tf.unregisterKernel(name, 'wasm');
    tf.registerKernel({
      ...stock,
      kernelFunc: (call) =>
        (enabled() ? replacement(call.inputs as Inputs, call.attrs ?? {}) : undefined) ?? stock.kernelFunc(call),
    });
  }
}
