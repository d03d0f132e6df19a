// Adam over named weights, with moments that a checkpoint can hold.
import * as tf from '@tensorflow/tfjs-core';
import { type AdamSettings, type AdamState, adamStep, overwrite, variableOf } from '../../../engine/in-place';
import type { StoredTensor } from '../../model';
import { storedTensor, storedValues, type Weights } from '../weights';

export class Optimiser {
  private readonly states: AdamState[] = [];
  private readonly moments = new Map<string, tf.Variable>();

  constructor(weights: Weights, gradients: Map<string, tf.Variable>) {
    for (const [name, gradient] of gradients) {
      const [first, second] = [variableOf(gradient.shape), variableOf(gradient.shape)];
      this.moments.set(`first/${name}`, first).set(`second/${name}`, second);
      this.states.push({ weights: weights.get(name), gradient, first, second });
    }
  }

  /** Uses up the gradients. */
  step(settings: AdamSettings): void {
    for (const state of this.states) adamStep(state, settings);
  }

  snapshot(): Record<string, StoredTensor> {
    return Object.fromEntries([...this.moments].map(([name, moment]) => [name, storedTensor(moment)]));
  }

  restore(stored: Record<string, StoredTensor>): void {
    for (const [name, moment] of this.moments) overwrite(moment, storedValues(stored, name, moment.shape));
  }

  dispose(): void {
    tf.dispose([...this.moments.values()]);
  }
}
