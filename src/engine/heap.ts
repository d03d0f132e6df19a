// The wasm backend's memory, which our kernels share. This leans on tfjs internals, so its version is pinned.
import type { BackendWasm } from '@tensorflow/tfjs-backend-wasm';
import * as tf from '@tensorflow/tfjs-core';
import { MyographError } from '../base/errors';

const CACHE_LINE_BYTES = 64;
/** Kernels work in whole vectors, and may read and write this far past a tensor's end. */
const SPARE_BYTES = 64;
const HEAP_BYTES = 2 ** 32;

interface BackendExports {
  memory: { buffer: ArrayBuffer };
  malloc(bytes: number): number;
  free(address: number): void;
}

export function wasmBackend(): BackendWasm {
  return tf.findBackend('wasm') as BackendWasm;
}

interface EmscriptenModule {
  asm: BackendExports;
  _malloc(bytes: number): number;
  _free(address: number): void;
}

export function emscripten(): EmscriptenModule {
  return wasmBackend().wasm as unknown as EmscriptenModule;
}

export function tooBig(): MyographError {
  return new MyographError(
    'LIMIT',
    'The network needs more than the 4 GB that WebAssembly can address, or than this machine has. Use a smaller network, batch or window.',
  );
}

/** The stock allocator hands out address 0 when the heap is full. This one refuses, aligns, and adds the spare bytes. */
export function guardAllocator(): void {
  const wasm = emscripten();
  const { malloc, free } = wasm.asm;
  const blocks = new Map<number, number>();
  wasm._malloc = (bytes: number): number => {
    const padded = bytes + CACHE_LINE_BYTES + SPARE_BYTES;
    const block = padded < HEAP_BYTES ? malloc(padded) >>> 0 : 0;
    if (block === 0) throw tooBig();
    const aligned = Math.ceil(block / CACHE_LINE_BYTES) * CACHE_LINE_BYTES;
    blocks.set(aligned, block);
    return aligned;
  };
  wasm._free = (aligned: number): void => {
    // A few stock kernels allocate their own results.
    free(blocks.get(aligned) ?? aligned);
    blocks.delete(aligned);
  };
}

/** The address of a tensor's element. */
export function address(tensor: tf.TensorInfo, index = 0): number {
  return wasmBackend().getMemoryOffset(tensor.dataId) + 4 * index;
}

/** A tensor's own memory. The view goes stale when anything is allocated. */
export function floatsIn(tensor: tf.TensorInfo): Float32Array {
  return wasmBackend().typedArrayFromHeap(tensor) as Float32Array;
}

/** Another tensor on the same data, which lives on when the first is disposed of. */
export function handleOf(tensor: tf.TensorInfo): tf.Tensor {
  wasmBackend().incRef(tensor.dataId);
  return tf.engine().makeTensorFromTensorInfo(tensor);
}
