// Scores to probabilities.
import type { Floats } from './matrix';

/** Writes the softmax of `logits` into `probabilities`, or in place, and returns the log of the sum of their exponentials. */
export function softmax(logits: Floats, probabilities: Floats = logits): number {
  let [highest, total] = [-Infinity, 0];
  for (let i = 0; i < logits.length; i++) highest = Math.max(highest, logits[i]);
  for (let i = 0; i < logits.length; i++) total += Math.exp(logits[i] - highest);
  const logSum = highest + Math.log(total);
  for (let i = 0; i < logits.length; i++) probabilities[i] = Math.exp(logits[i] - logSum);
  return logSum;
}
