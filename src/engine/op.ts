// A custom operation: a plain TensorFlow.js form that runs anywhere, and a tuned form for the wasm backend.
import * as tf from '@tensorflow/tfjs-core';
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
    const names: (keyof Inputs)[] = Object.keys(inputs).filter((name) => inputs[name]);
    const tensors = names.map((name) => inputs[name] as tf.Tensor);
    if (!tf.engine().isTapeOn()) {
      const run = (): tf.Tensor => tf.tidy(() => definition.tuned(inputs, options).output);
      return activeTrace()?.operation(tensors, run) ?? run();
    }
    return tf.customGrad((...values) => {
      const { output, saved = [], backward } = definition.tuned(inputs, options);
      (values.at(-1) as tf.GradSaveFunc)(saved.filter((tensor) => tensor !== undefined));
      const gradFunc = (dy: tf.Tensor): tf.Tensor[] => {
        const needed = Object.fromEntries(names.map((name, index) => [name, gradientWanted(tensors[index])]));
        const gradients = backward?.(dy, needed as Record<keyof Inputs, boolean>);
        // TensorFlow.js wants a tensor for every input, and looks only at those on the way to its sources.
        return names.map((name) => gradients?.[name] ?? tf.zeros([0]));
      };
      return { value: output, gradFunc };
    })(...tensors);
  };
}
