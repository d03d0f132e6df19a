// The recurrence of an LSTM layer (Hochreiter 1997), from a state of zeros.
import * as tf from '@tensorflow/tfjs-core';
import { range } from '../../base/arrays';
import { address } from '../heap';
import { allocate, allocateZeros, kernel } from '../kernel';
import { multiply, packed, rowsOf, transposeOf } from '../matrix';
import { defineOp } from '../op';

const cellStep = kernel('lstm', 'lstmStep');
const cellStepGradient = kernel('lstm', 'lstmStepGradient');
const copyLeading = kernel('leading', 'copyLeading');

/** One step of every series in [batch, time, features], as the rows of a matrix. */
function rowsAt(tensor: tf.Tensor, step: number): { tensor: tf.Tensor; offset: number; row: number } {
  const [, time, features] = tensor.shape;
  return { tensor, offset: step * features, row: time * features };
}

/**
 * x is [batch, time, 4 width]: the input's part in the input, forget, candidate and output gates, in that order.
 * `recurrent` is [width, 4 width]. Gives the hidden state of every step, [batch, time, width].
 */
export const lstmRecurrence = defineOp<{ x: tf.Tensor; recurrent: tf.Tensor }>({
  plain({ x, recurrent }) {
    let hidden = tf.zeros([x.shape[0], recurrent.shape[0]]);
    let cell = hidden;
    // An unstack into one piece has no gradient.
    const steps = x.shape[1] === 1 ? [tf.squeeze(x, [1])] : tf.unstack(x, 1);
    const states = steps.map((step) => {
      const [input, forget, candidate, output] = tf.split(tf.add(step, tf.matMul(hidden, recurrent)), 4, 1);
      cell = tf.add(tf.mul(tf.sigmoid(forget), cell), tf.mul(tf.sigmoid(input), tf.tanh(candidate)));
      hidden = tf.mul(tf.sigmoid(output), tf.tanh(cell));
      return hidden;
    });
    return tf.stack(states, 1);
  },

  tuned({ x, recurrent }) {
    const [[batch, time, sums], [width]] = [x.shape, recurrent.shape];
    const [output, cells] = range(2).map(() => allocate([batch, time, width]));
    const gates = allocateZeros(x.shape);
    const b = packed({ tensor: recurrent, row: sums }, width, sums);
    for (const step of range(time)) {
      if (step > 0) multiply({ m: batch, n: sums, k: width, a: rowsAt(output, step - 1), b, c: rowsAt(gates, step) });
      cellStep(batch, time, width, step, x, gates, cells, output);
    }
    return {
      output,
      saved: [recurrent, gates, cells, output],
      backward(dy) {
        const dx = allocate(x.shape);
        const [dHidden, dCell, dRecurrent] = [[batch, width], [batch, width], recurrent.shape].map(allocateZeros);
        const back = packed({ tensor: recurrent, row: 1, column: sums }, sums, width);
        for (const step of range(time).toReversed()) {
          cellStepGradient(batch, time, width, step, gates, cells, dy, dHidden, dCell, dx);
          multiply({ m: batch, n: width, k: sums, a: rowsAt(dx, step), b: back, c: rowsOf(dHidden, width) });
        }
        for (const series of range(time > 1 ? batch : 0)) {
          const earlier = { ...transposeOf(output, width), offset: series * time * width };
          const later = { ...rowsOf(dx, sums), offset: (series * time + 1) * sums };
          const c = rowsOf(dRecurrent, sums);
          multiply({ m: width, n: sums, k: time - 1, a: earlier, b: later, c, accumulate: true });
        }
        return { x: dx, recurrent: dRecurrent };
      },
    };
  },
});

/** [batch, time, features] to [batch, features]. */
export const lastStep = defineOp<{ x: tf.Tensor }>({
  plain: ({ x }) => tf.squeeze(tf.slice(x, [0, (x.shape[1] as number) - 1, 0]), [1]),

  tuned({ x }) {
    const [batch, time, features] = x.shape;
    const output = allocate([batch, features]);
    copyLeading(batch, features, address(x, (time - 1) * features), time * features, output, features);
    return {
      output,
      backward(dy) {
        const dx = allocateZeros(x.shape);
        copyLeading(batch, features, dy, features, address(dx, (time - 1) * features), time * features);
        return { x: dx };
      },
    };
  },
});
