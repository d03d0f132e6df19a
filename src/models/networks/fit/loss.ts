// Cross-entropy and its gradient. Logits are few, so this is plain arithmetic.
import type * as tf from '@tensorflow/tfjs-core';
import { argMax } from '../../../base/arrays';
import { valuesOf } from '../../../engine/in-place';
import { softmax } from '../../../numeric/softmax';

/** Sums over windows. */
export interface Score {
  loss: number;
  correct: number;
}

/** Smaller slopes teach nothing, and would fill the backward pass with slow subnormal numbers. */
const LEAST_SLOPE = 1e-12;

export function totalScore(scores: readonly Score[]): Score {
  return scores.reduce((a, b) => ({ loss: a.loss + b.loss, correct: a.correct + b.correct }), { loss: 0, correct: 0 });
}

/** `slopes` is the gradient of the mean loss of a batch of `batchSize`, of which these logits may be a part. */
export function crossEntropy(
  logits: tf.Tensor,
  labels: readonly number[],
  batchSize: number,
): Score & { slopes: Float32Array } {
  const values = valuesOf(logits);
  const gestures = values.length / labels.length;
  const slopes = new Float32Array(values.length);
  let [loss, correct] = [0, 0];
  labels.forEach((label, window) => {
    const [row, slope] = [values, slopes].map((all) => all.subarray(window * gestures, (window + 1) * gestures));
    loss += softmax(row, slope) - row[label];
    if (argMax(row) === label) correct++;
    slope[label] -= 1;
  });
  return { loss, correct, slopes: slopes.map((slope) => (Math.abs(slope) < LEAST_SLOPE ? 0 : slope / batchSize)) };
}
