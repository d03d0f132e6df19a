// The mean over the last axis but one: [..., rows, columns] to [..., columns].
import * as tf from '@tensorflow/tfjs-core';
import { allocate, kernel } from '../kernel';
import { defineOp } from '../op';

const sumRows = kernel('columns', 'sumRows');
const repeatRows = kernel('columns', 'repeatRows');

/** For tuned forms: the sum over all axes but the last, as in the gradient of a bias. */
export function columnSums(x: tf.Tensor, columns: number): tf.Tensor {
  const sums = allocate([columns]);
  sumRows(1, x.size / columns, columns, x, 1, sums);
  return sums;
}

export const meanOfRows = defineOp<{ x: tf.Tensor }>({
  plain: ({ x }) => tf.mean(x, x.rank - 2),

  tuned({ x }) {
    const [rows, columns] = x.shape.slice(-2);
    const count = x.size / (rows * columns);
    const output = allocate([...x.shape.slice(0, -2), columns]);
    sumRows(count, rows, columns, x, 1 / rows, output);
    return {
      output,
      backward(dy) {
        const dx = allocate(x.shape);
        repeatRows(count, rows, columns, dy, 1 / rows, dx);
        return { x: dx };
      },
    };
  },
});
