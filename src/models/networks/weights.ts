// A network's named tensors: drawn at random for a new network, or checked and taken from a stored one.
import * as tf from '@tensorflow/tfjs-core';
import { sum } from '../../base/arrays';
import { MyographError } from '../../base/errors';
import type { Random } from '../../base/random';
import { tooBig } from '../../engine/heap';
import { valuesOf, variableOf } from '../../engine/in-place';
import type { StoredTensor } from '../model';

/** Gives each element's first value. */
export type Initialiser = (random: Random, index: number) => number;

export const uniform =
  (bound: number): Initialiser =>
  (random) =>
    random.between(-bound, bound);

export const filled =
  (value: number): Initialiser =>
  () =>
    value;

export type WeightSource = { random: Random } | { stored: Record<string, StoredTensor> };

/** Training keeps five copies of the weights in a heap of 4 GB. */
const MAX_FLOATS = 2 ** 27;

export function damagedModel(cause: string): MyographError {
  return new MyographError('BAD_MODEL', `The model is damaged: ${cause}. Restore it, or train anew.`);
}

export function allFinite(values: StoredTensor['data']): boolean {
  for (let i = 0; i < values.length; i++) if (!Number.isFinite(values[i])) return false;
  return true;
}

/** The values of a stored tensor, if it has this shape. */
export function storedValues(stored: Record<string, StoredTensor>, name: string, shape: number[]): Float32Array {
  if (!Object.hasOwn(stored, name)) throw damagedModel(`it has no tensor ${name}`);
  const { data, shape: found } = stored[name];
  if (!tf.util.arraysEqual(found, shape) || data.length !== tf.util.sizeFromShape(shape)) {
    throw damagedModel(`tensor ${name} is [${found}], but its settings call for [${shape}]`);
  }
  if (!(data instanceof Float32Array) || !allFinite(data)) throw damagedModel(`tensor ${name} is not finite float32`);
  return data;
}

export class Weights {
  /** Everything that is stored with the model, in the order in which it was declared. */
  readonly variables = new Map<string, tf.Variable>();
  /** The names of those that gradients train. */
  readonly learnt: string[] = [];
  private readonly constants: tf.Tensor[] = [];
  private floats = 0;

  constructor(private readonly source: WeightSource) {}

  /** Weights that training learns. */
  add(name: string, shape: number[], initialiser: Initialiser): tf.Variable {
    this.learnt.push(name);
    return this.state(name, shape, initialiser);
  }

  /** Stored with the model, but not learnt by gradient. */
  state(name: string, shape: number[], initialiser: Initialiser): tf.Variable {
    if (this.variables.has(name)) throw new Error(`Two weights are named ${name}.`);
    const variable = variableOf(shape, this.firstValues(name, shape, initialiser));
    this.variables.set(name, variable);
    return variable;
  }

  /** Keeps a tensor that `build` made, such as a graph, for as long as the network lives. It is not stored. */
  constant<Kept extends tf.Tensor>(tensor: Kept): Kept {
    this.constants.push(tf.keep(tensor));
    return tensor;
  }

  get(name: string): tf.Variable {
    return this.variables.get(name) as tf.Variable;
  }

  get parameters(): number {
    return sum(this.learnt.map((name) => this.get(name).size));
  }

  /** A copy of every variable. */
  snapshot(): Record<string, StoredTensor> {
    return Object.fromEntries([...this.variables].map(([name, variable]) => [name, storedTensor(variable)]));
  }

  dispose(): void {
    for (const tensor of [...this.variables.values(), ...this.constants]) if (!tensor.isDisposed) tensor.dispose();
  }

  private firstValues(name: string, shape: number[], initialiser: Initialiser): Float32Array {
    const { source } = this;
    if ('stored' in source) return storedValues(source.stored, name, shape);
    const size = tf.util.sizeFromShape(shape);
    this.floats += size;
    if (this.floats > MAX_FLOATS) throw tooBig();
    const values = new Float32Array(size);
    for (let i = 0; i < size; i++) values[i] = initialiser(source.random, i);
    return values;
  }
}

export function storedTensor(tensor: tf.Tensor): StoredTensor {
  return { shape: [...tensor.shape], data: valuesOf(tensor).slice() };
}
