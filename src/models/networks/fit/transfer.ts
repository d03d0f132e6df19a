// Starts a fit from a saved network.
import { MyographError } from '../../../base/errors';
import { Random } from '../../../base/random';
import type { Dataset } from '../../../datasets/dataset';
import type { Model, StoredTensor } from '../../model';
import { loadInstance, type NetworkInstance } from '../instance';
import type { NetworkChoices } from '../options';
import { damagedModel, storedValues } from '../weights';
import { inTrunk } from './replica';

/** An output layer for `gestures`. One that the model knows by name keeps its weights; a new one starts small. */
function outputFor(model: Model, gestures: string[], random: Random): Record<string, StoredTensor> {
  const known = model.gestures.length;
  const [width] = model.tensors['output.weights']?.shape ?? [];
  if (!(width > 0)) throw damagedModel('it has no output layer');
  const columns = gestures.map((gesture) => model.gestures.indexOf(gesture));
  const carried = (name: string, leading: number[]): StoredTensor => {
    const old = storedValues(model.tensors, name, [...leading, known]);
    const data = Float32Array.from({ length: (old.length / known) * gestures.length }, (_, index) => {
      const [row, column] = [Math.floor(index / gestures.length), columns[index % gestures.length]];
      return column >= 0 ? old[row * known + column] : random.between(-1, 1) / Math.sqrt(width);
    });
    return { shape: [...leading, gestures.length], data };
  };
  return { 'output.weights': carried('output.weights', [width]), 'output.bias': carried('output.bias', []) };
}

/** The saved network, at its own sizes, with outputs for the data's gestures. */
export function adaptedInstance(kind: string, from: Model, data: Dataset, seed: number): Promise<NetworkInstance> {
  if (from.kind !== kind) {
    throw new MyographError('MISMATCH', `The model to start from is ${from.kind}, not ${kind}. Choose the same model.`);
  }
  const tensors = { ...from.tensors, ...outputFor(from, data.gestures, new Random(seed)) };
  return loadInstance({ kind, input: data.input, gestures: data.gestures, settings: from.settings, tensors });
}

export function unfrozen(names: readonly string[], freeze: NetworkChoices['freeze']): string[] {
  if (freeze === 'features') return names.filter((name) => !inTrunk(name));
  return names.filter((name) => freeze !== 'hidden' || name.startsWith('output.'));
}
