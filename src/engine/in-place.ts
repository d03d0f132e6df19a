// Changes variables where they lie: gradient sums, Adam's step, and copies to and from other threads.
import * as tf from '@tensorflow/tfjs-core';
import { floatsIn } from './heap';
import { allocate, kernel } from './kernel';
import { isTuned } from './op';

const add = kernel('elements', 'add');
const adam = kernel('elements', 'adam');

/** Every variable has memory of its own. */
export function variableOf(shape: number[], values?: Float32Array): tf.Variable {
  return tf.tidy(() => tf.variable(values ? tensorOf(shape, values) : tf.zeros(shape)));
}

/** A copy of the values. */
export function tensorOf(shape: number[], values: Float32Array): tf.Tensor {
  if (!isTuned()) return tf.tensor(values.slice(), shape);
  const tensor = allocate(shape);
  floatsIn(tensor).set(values);
  return tensor;
}

/** Read-only, and valid until the next operation. */
export function valuesOf(tensor: tf.Tensor): Float32Array {
  return isTuned() ? floatsIn(tensor) : tensor.dataSync<'float32'>();
}

export function overwrite(variable: tf.Variable, values: Float32Array | 0): void {
  if (!isTuned()) tf.tidy(() => variable.assign(values ? tensorOf(variable.shape, values) : tf.zerosLike(variable)));
  else if (values) floatsIn(variable).set(values);
  else floatsIn(variable).fill(0);
}

export function addInto(total: tf.Variable, part: tf.Tensor): void {
  if (isTuned()) add(total.size, total, part, total);
  else tf.tidy(() => total.assign(tf.add(total, part)));
}

export interface AdamState {
  weights: tf.Variable;
  gradient: tf.Variable;
  /** The running means of the gradient and of its square. */
  first: tf.Variable;
  second: tf.Variable;
}

export interface AdamSettings {
  /** Counts from 1. */
  step: number;
  learningRate: number;
  beta1?: number;
  /** Decoupled, as in AdamW. */
  weightDecay?: number;
}

const BETA2 = 0.999;
const EPSILON = 1e-8;

/** One step as PyTorch's AdamW takes it. The gradient is zero afterwards. */
export function adamStep(
  { weights, gradient, first, second }: AdamState,
  { step, learningRate, beta1 = 0.9, weightDecay = 0 }: AdamSettings,
): void {
  const correction = Math.sqrt(1 - BETA2 ** step);
  const stepSize = (learningRate * correction) / (1 - beta1 ** step);
  const [epsilon, shrink] = [EPSILON * correction, 1 - learningRate * weightDecay];
  if (isTuned()) {
    adam(weights.size, weights, gradient, first, second, beta1, BETA2, stepSize, epsilon, shrink);
    return;
  }
  tf.tidy(() => {
    first.assign(tf.add(tf.mul(first, beta1), tf.mul(gradient, 1 - beta1)));
    second.assign(tf.add(tf.mul(second, BETA2), tf.mul(tf.square(gradient), 1 - BETA2)));
    weights.assign(tf.sub(tf.mul(weights, shrink), tf.div(tf.mul(first, stepSize), tf.add(tf.sqrt(second), epsilon))));
    gradient.assign(tf.zerosLike(gradient));
  });
}
