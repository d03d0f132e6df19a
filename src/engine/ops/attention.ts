// The outer part of Xu 2024, Eq. 5 and 6: softmax(mix x sigmoid(scores + bias)), for scores [batch, size, size].
import * as tf from '@tensorflow/tfjs-core';
import { countFlops } from '../flops';
import { allocate, allocateZeros, kernel } from '../kernel';
import { defineOp } from '../op';
import { columnSums } from './mean-of-rows';

const attend = kernel('attention', 'attention');
const attendGradient = kernel('attention', 'attentionGradient');

/** `bias` and `mix` are [size, size]. Each row adds up to 1; `transposed` transposes the product first. */
export const attention = defineOp<{ scores: tf.Tensor; bias: tf.Tensor; mix: tf.Tensor }, { transposed: boolean }>({
  plain({ scores, bias, mix }, { transposed }) {
    const gates = tf.transpose(tf.sigmoid(tf.add(scores, bias)), [0, 2, 1]);
    const product = tf.reshape(tf.matMul(tf.reshape(gates, [-1, mix.shape[0]]), mix, false, true), scores.shape);
    return tf.softmax(transposed ? product : tf.transpose(product, [0, 2, 1]));
  },

  tuned({ scores, bias, mix }, { transposed }) {
    const [batch, size] = scores.shape;
    const [gates, output] = [scores.shape, scores.shape].map(allocate);
    attend(batch, size, scores, bias, mix, transposed, gates, output);
    countFlops(2 * scores.size * size);
    return {
      output,
      saved: [mix, gates, output],
      backward(dy) {
        const [dScores, dMix] = [allocate(scores.shape), allocateZeros(mix.shape)];
        attendGradient(batch, size, mix, transposed, gates, output, dy, allocate(mix.shape), dScores, dMix);
        countFlops(4 * scores.size * size);
        return { scores: dScores, mix: dMix, bias: tf.reshape(columnSums(dScores, size * size), mix.shape) };
      },
    };
  },
});
