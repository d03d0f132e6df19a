// Calls the functions of src/engine/assembly/, and gives them tensors to write into.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import * as tf from '@tensorflow/tfjs-core';
import { tallTiles } from '../base/simd';
import { address, emscripten, wasmBackend } from './heap';
import { activeTrace } from './replay';

type WasmFunction = (...values: number[]) => void;

declare const WebAssembly: {
  validate(binary: Uint8Array): boolean;
  Module: new (binary: Uint8Array) => object;
  Instance: new (module: object, imports: object) => { exports: Record<string, WasmFunction> };
};

/** A tensor is passed as its address; `undefined` as address 0. */
export type KernelArgument = tf.TensorInfo | number | boolean | undefined;

/** DEPTH_BLOCK x (COLUMN_BLOCK + STRIP) floats of numeric/assembly/lib/gemm.ts. */
const GEMM_SCRATCH_BYTES = 4 * 256 * (256 + 48);

const modules = new Map<string, Record<string, WasmFunction>>();
let gemmScratch: number | undefined;
let relaxed: boolean | undefined;

const binaryOf = (name: string, variant: string): Buffer =>
  readFileSync(join(__dirname, 'kernels', `${name}.${variant}.wasm`));

/** Whether this Node has relaxed SIMD, whose fused multiply-add the kernels then use. */
export function hasRelaxedSimd(): boolean {
  relaxed ??= WebAssembly.validate(binaryOf('matrix', 'relaxed'));
  return relaxed;
}

function exportsOf(name: string): Record<string, WasmFunction> {
  let found = modules.get(name);
  if (!found) {
    gemmScratch ??= emscripten()._malloc(GEMM_SCRATCH_BYTES);
    const module = new WebAssembly.Module(binaryOf(name, hasRelaxedSimd() ? 'relaxed' : 'simd'));
    found = new WebAssembly.Instance(module, {
      env: { memory: emscripten().asm.memory },
      gemm: { gemmScratch },
      tiles: { tallTiles },
    }).exports;
    modules.set(name, found);
  }
  return found;
}

/** The function `name` of assembly/`module`.ts. The module loads at the first call. */
export function kernel(module: string, name: string): (...values: KernelArgument[]) => void {
  return (...values) => {
    const run = exportsOf(module)[name];
    if (run?.length !== values.length) throw new Error(`${module}.${name} does not take ${values.length} arguments.`);
    const numbers = values.map((value) => (typeof value === 'object' ? address(value) : Number(value ?? 0)));
    activeTrace()?.addStep(run.bind(undefined, ...numbers));
    run(...numbers);
  };
}

/** A tensor with undefined contents, for a kernel to fill. */
export function allocate(shape: number[]): tf.Tensor {
  const backend = wasmBackend();
  const tensor = tf.engine().makeTensorFromTensorInfo(backend.makeOutput(shape, 'float32'), backend);
  activeTrace()?.addResult(tensor);
  return tensor;
}

const zero = kernel('elements', 'zero');

export function allocateZeros(shape: number[]): tf.Tensor {
  const tensor = allocate(shape);
  zero(tensor.size, tensor);
  return tensor;
}
