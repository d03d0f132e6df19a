// Loads the WebAssembly kernels of assembly/kernels.ts, once a thread, and lends out their memory.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { simdMissing, tallTiles } from '../base/simd';

type KernelName =
  | 'accumulateReflections'
  | 'congruence'
  | 'copyRows'
  | 'difference'
  | 'dotRows'
  | 'eigen'
  | 'factorise'
  | 'largestMagnitude'
  | 'mirror'
  | 'multiplyPanels'
  | 'pack'
  | 'removeMeans'
  | 'scale'
  | 'solveLower'
  | 'solveUpper'
  | 'sumMagnitudes'
  | 'sumProducts'
  | 'sumResolvents'
  | 'sumSquares'
  | 'tridiagonalise';

/** Arrays are passed as byte addresses. */
type Kernels = Record<KernelName, (...values: (number | boolean)[]) => number> & {
  memory: { buffer: ArrayBuffer; grow(pages: number): number };
};

// Node's types leave WebAssembly to the browser's.
declare const WebAssembly: {
  validate(bytes: Uint8Array): boolean;
  Module: new (bytes: Uint8Array) => object;
  Instance: new (module: object, imports: object) => { exports: Kernels };
};

/** The same scratch space from address 0, as float64 and as float32. */
export interface Scratch {
  kernels: Kernels;
  heap: Float64Array;
  singles: Float32Array;
}

const PAGE_BYTES = 2 ** 16;
/** A kernel may read this far past the end of an array. */
const SPARE_BYTES = 64;

let loaded: Scratch | undefined;

function loadKernels(): Kernels {
  for (const variant of ['relaxed', 'simd']) {
    const binary = readFileSync(join(__dirname, `kernels.${variant}.wasm`));
    if (!WebAssembly.validate(binary)) continue;
    return new WebAssembly.Instance(new WebAssembly.Module(binary), { tiles: { tallTiles } }).exports;
  }
  throw simdMissing();
}

/** Scratch space of at least `bytes`. It is valid until the next call. */
export function kernelsWithRoom(bytes: number): Scratch {
  if (loaded && loaded.heap.byteLength >= bytes + SPARE_BYTES) return loaded;
  const kernels = loaded?.kernels ?? loadKernels();
  const { memory } = kernels;
  memory.grow(Math.max(0, Math.ceil((bytes + SPARE_BYTES - memory.buffer.byteLength) / PAGE_BYTES)));
  loaded = { kernels, heap: new Float64Array(memory.buffer), singles: new Float32Array(memory.buffer) };
  return loaded;
}

export const roundUp = (count: number, multiple: number): number => Math.ceil(count / multiple) * multiple;
