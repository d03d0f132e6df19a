// A window as one series in time, for the networks that work along it.
import * as tf from '@tensorflow/tfjs-core';
import { MyographError } from '../../base/errors';
import type { ModelInput } from '../../datasets/dataset';
import type { Layer } from './network';

/** The windows of a context follow one another. */
export const stepsOf = ({ context, samples }: ModelInput): number => context * samples;

/** [batch, context, samples, channels] to [batch, time, channels]. */
export const asSeries: Layer = (windows) => tf.reshape(windows, [windows.shape[0], -1, windows.shape[3] as number]);

export function requireKernelFits(network: string, input: ModelInput, kernelSamples: number): void {
  if (stepsOf(input) >= kernelSamples) return;
  const leastMs = Math.ceil((1000 * Math.ceil(kernelSamples / input.context)) / input.sampleRate);
  throw new MyographError(
    'BAD_INPUT',
    `The window is too short for ${network}: its kernel spans ${kernelSamples} samples, and the window has ${stepsOf(input)}. Set emg-window's lengthMs to ${leastMs} or more, or lower the trainer's kernelSamples.`,
  );
}
