// A custom operation: a plain TensorFlow.js form that runs anywhere, and a tuned form for the wasm backend.
import * as tf from '@tensorflow/tfjs-core';
import { handleOf } from './heap';
import { activeTrace } from './replay';
import { gradientWanted } from './tape';

/** Every tensor that the result depends on, by name. */
export type OpInputs = Record<string, tf.Tensor | undefined>;

export interface TunedResult<Inputs> {
  output: tf.Tensor;
  /** Every tensor that `backward` reads, be it an input, the output or one in between. The others are freed. */
  saved?: (tf.Tensor | undefined)[];
  /** The gradient of each input that is `needed`. It must not write into `dy`. */
  backward?(dy: tf.Tensor, needed: Record<keyof Inputs, boolean>): Partial<Record<keyof Inputs, tf.Tensor>>;
}

export interface OpDefinition<Inputs, Options> {
  /** Differentiated by TensorFlow.js. It is the test oracle of the tuned form. */
  plain(inputs: Inputs, options: Options): tf.Tensor;
  /** Writes only through kernels and other operations, so that a prediction can replay it. */
  tuned(inputs: Inputs, options: Options): TunedResult<Inputs>;
}

let tunedWanted = true;

export function wantTunedForms(wanted: boolean): void {
  tunedWanted = wanted;
}

export function isTuned(): boolean {
  return tunedWanted && tf.getBackend() === 'wasm';
}

export function defineOp<Inputs extends OpInputs, Options = void>(
  definition: OpDefinition<Inputs, Options>,
): (inputs: Inputs, options: Options) => tf.Tensor {
  return (inputs, options) => {
    if (!isTuned()) return tf.tidy(() => definition.plain(inputs, options));
    const given = Object.fromEntries(Object.entries(inputs).filter(([, input]) => input)) as tf.NamedTensorMap;
    if (tf.engine().isTapeOn()) return taped(given, () => definition.tuned(inputs, options));
    const run = (): tf.Tensor => tf.tidy(() => definition.tuned(inputs, options).output);
    return activeTrace()?.operation(Object.values(given), run) ?? run();
  };
}

/** Runs a tuned form as one node of the tape. `tf.customGrad` would do, at several times the cost. */
function taped<Inputs>(inputs: tf.NamedTensorMap, run: () => TunedResult<Inputs>): tf.Tensor {
  const { state } = tf.engine();
  let backward: TunedResult<Inputs>['backward'];
  let saved: tf.Tensor[] = [];
  let output: tf.Tensor;
  state.kernelDepth++;
  try {
    output = tf.tidy(() => {
      const result = run();
      backward = result.backward;
      saved = (result.saved ?? []).flatMap((tensor) => (tensor ? [tf.keep(handleOf(tensor))] : []));
      return handleOf(result.output);
    });
  } finally {
    state.kernelDepth--;
  }
  const names = Object.keys(inputs);
  const gradient = ([dy]: tf.Tensor[]): Record<string, () => tf.Tensor> => {
    const needed = Object.fromEntries(names.map((name) => [name, gradientWanted(inputs[name])]));
    const found: Partial<Record<string, tf.Tensor>> = backward?.(dy, needed as Record<keyof Inputs, boolean>) ?? {};
    const gradientOf = (name: string): tf.Tensor => {
      if (!found[name]) throw new Error(`An operation on ${names.join(', ')} gave no gradient for ${name}.`);
      return found[name];
    };
    return Object.fromEntries(names.map((name) => [name, () => gradientOf(name)]));
  };
  const kernelName = `an operation on ${names.join(', ')}`;
  state.activeTape.push({ id: state.nextTapeNodeId++, kernelName, inputs, outputs: [output], saved, gradient });
  return output;
}
