// Loads the WebAssembly kernels of assembly/kernels.ts, once a thread, and lends out their memory.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { simdMissing } from '../base/simd';

interface Kernels {
  memory: { buffer: ArrayBuffer; grow(pages: number): number };
  dotRows(a: number, b: number, out: number, aRows: number, bRows: number, depth: number, lower: boolean): void;
  eigen(matrix: number, vectors: number, values: number, work: number, size: number): void;
}

// Node's types leave WebAssembly to the browser's.
declare const WebAssembly: {
  validate(bytes: Uint8Array): boolean;
  Module: new (bytes: Uint8Array) => object;
  Instance: new (module: object) => { exports: Kernels };
};

const PAGE_BYTES = 2 ** 16;

let loaded: { kernels: Kernels; heap: Float64Array } | undefined;

function loadKernels(): Kernels {
  const binary = readFileSync(join(__dirname, 'kernels.wasm'));
  if (!WebAssembly.validate(binary)) throw simdMissing();
  return new WebAssembly.Instance(new WebAssembly.Module(binary)).exports;
}

/** `heap` is scratch space of at least `floats`, from address 0. It is valid until the next call. */
export function kernelsWithRoom(floats: number): { kernels: Kernels; heap: Float64Array } {
  if (loaded && loaded.heap.length >= floats) return loaded;
  const kernels = loaded?.kernels ?? loadKernels();
  kernels.memory.grow(Math.max(0, Math.ceil((8 * floats - kernels.memory.buffer.byteLength) / PAGE_BYTES)));
  loaded = { kernels, heap: new Float64Array(kernels.memory.buffer) };
  return loaded;
}
