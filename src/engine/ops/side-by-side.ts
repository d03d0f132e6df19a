// Flattens two tensors [batch, ...] and joins them: [batch, the left's features + the right's].
import * as tf from '@tensorflow/tfjs-core';
import { address } from '../heap';
import { allocate, kernel } from '../kernel';
import { defineOp } from '../op';

const copyRows = kernel('side-by-side', 'copyRows');

export const sideBySide = defineOp<{ left: tf.Tensor; right: tf.Tensor }>({
  plain: ({ left, right }) =>
    tf.concat(
      [left, right].map((side) => tf.reshape(side, [side.shape[0], -1])),
      1,
    ),

  tuned({ left, right }) {
    const [batch] = left.shape;
    const [before, after] = [left.size / batch, right.size / batch];
    const output = allocate([batch, before + after]);
    copyRows(batch, before, left, before, output, before + after);
    copyRows(batch, after, right, after, address(output, before), before + after);
    return {
      output,
      backward(dy) {
        const slopes = { left: allocate(left.shape), right: allocate(right.shape) };
        copyRows(batch, before, dy, before + after, slopes.left, before);
        copyRows(batch, after, address(dy, before), before + after, slopes.right, after);
        return slopes;
      },
    };
  },
});
