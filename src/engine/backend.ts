// Chooses and starts this thread's TensorFlow.js backend.
import * as tf from '@tensorflow/tfjs-core';
import '@tensorflow/tfjs-backend-wasm';
import './tfjs-gradients';
import { MyographError } from '../base/errors';
import { simdMissing } from '../base/simd';
import { guardAllocator } from './heap';
import { nativeBackendFault } from './native-backend';
import { isTuned, wantTunedForms } from './op';
import { replaceKernels } from './replaced-kernels';

export type Backend = 'wasm' | 'tensorflow';

let wasmStarted: Promise<void> | undefined;
let nativeFault: Promise<string | undefined> | undefined;
let told = false;

async function startWasm(): Promise<void> {
  // Silences advice on standard error to install tfjs-node.
  tf.env().set('PROD', true);
  if (!(await tf.env().getAsync('WASM_HAS_SIMD_SUPPORT'))) throw simdMissing();
  const events = ['uncaughtException', 'unhandledRejection'];
  const emitter: NodeJS.EventEmitter = process;
  const before = events.map((event) => emitter.listeners(event));
  const started = await tf.setBackend('wasm');
  // Emscripten adds handlers that throw again, which would defeat those of the program around us.
  events.forEach((event, index) => {
    for (const listener of emitter.listeners(event)) {
      if (!before[index].includes(listener)) emitter.off(event, listener as () => void);
    }
  });
  if (!started)
    throw new MyographError('LIMIT', 'The WebAssembly engine did not start. Free some memory, and try again.');
  guardAllocator();
  replaceKernels(isTuned);
}

/** `auto` takes the native backend if it is installed and works, and otherwise says once why not. */
export async function startEngine(choice: Backend | 'auto' = 'auto', warn?: (text: string) => void): Promise<Backend> {
  if (choice !== 'wasm') {
    nativeFault ??= nativeBackendFault();
    const fault = await nativeFault;
    if (fault === undefined) {
      await tf.setBackend('tensorflow');
      return 'tensorflow';
    }
    if (choice === 'tensorflow') {
      throw new MyographError(
        'BAD_OPTION',
        `@tensorflow/tfjs-node ${fault}. Set the trainer's backend to auto or wasm.`,
      );
    }
    if (warn && !told)
      warn(`Networks run on the built-in WebAssembly kernels: the optional @tensorflow/tfjs-node ${fault}.`);
    told ||= warn !== undefined;
  }
  wasmStarted ??= startWasm();
  await wasmStarted;
  if (tf.getBackend() !== 'wasm') await tf.setBackend('wasm');
  return 'wasm';
}

/** Runs plain forms on the stock wasm kernels: the oracle of tests, and the baseline of benchmarks. */
export function withStockKernels<Result>(work: () => Result): Result {
  wantTunedForms(false);
  try {
    return work();
  } finally {
    wantTunedForms(true);
  }
}
