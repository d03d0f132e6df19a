// What a sliding kernel covers, laid out so that a convolution becomes one matrix product:
// [batch, height, width, features] to [batch, rows, columns, kernel height x kernel width x features].
import * as tf from '@tensorflow/tfjs-core';
import { range } from '../../base/arrays';
import { allocate, allocateZeros, kernel } from '../kernel';
import { defineOp } from '../op';

const movePatches = kernel('patches', 'movePatches');

/** How a kernel moves along one axis. `padding` is the zeros at each end. */
export interface Slide {
  size: number;
  stride: number;
  padding: number;
}

function placesOf(length: number, { size, stride, padding }: Slide): number {
  tf.util.assert(length + 2 * padding >= size, () => `A kernel of ${size} does not fit ${length} values.`);
  return Math.floor((length + 2 * padding - size) / stride) + 1;
}

/** [outer, length, inner] to [outer, places, size x inner]. Made of slices, as a gather has no gradient on wasm. */
function unfold(x: tf.Tensor, slide: Slide): tf.Tensor {
  const { size, stride, padding } = slide;
  const [outer, length, inner] = x.shape;
  const places = placesOf(length, slide);
  const padded = tf.pad(x, [
    [0, 0],
    [padding, padding + stride],
    [0, 0],
  ]);
  const taps = range(size).map((tap) => {
    const strides = tf.slice(padded, [0, tap, 0], [outer, places * stride, inner]);
    return tf.slice(tf.reshape(strides, [outer, places, stride * inner]), [0, 0, 0], [outer, places, inner]);
  });
  return tf.concat(taps, 2);
}

export const patches = defineOp<{ x: tf.Tensor }, { down: Slide; across: Slide }>({
  plain({ x }, { down, across }) {
    const [batch, height, width, features] = x.shape;
    const [rows, columns] = [placesOf(height, down), placesOf(width, across)];
    const runs = unfold(tf.reshape(x, [batch * height, width, features]), across);
    const stacked = unfold(tf.reshape(runs, [batch, height, -1]), down);
    const ordered = tf.transpose(tf.reshape(stacked, [batch * rows, down.size, columns, -1]), [0, 2, 1, 3]);
    return tf.reshape(ordered, [batch, rows, columns, -1]);
  },

  tuned({ x }, { down, across }) {
    const [batch, height, width, features] = x.shape;
    const sizes = [...x.shape, down.size, across.size, down.stride, across.stride, down.padding, across.padding];
    const output = allocate([
      batch,
      placesOf(height, down),
      placesOf(width, across),
      down.size * across.size * features,
    ]);
    movePatches(...sizes, x, output, false);
    return {
      output,
      backward(dy) {
        const dx = allocateZeros(x.shape);
        movePatches(...sizes, dx, dy, true);
        return { x: dx };
      },
    };
  },
});
