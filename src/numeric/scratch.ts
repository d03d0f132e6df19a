// Loads a WebAssembly module of assembly/ when it is first needed, once a thread, and lends out its memory.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { simdMissing, tallTiles } from '../base/simd';

/** Arrays are passed as byte addresses. */
type Exports<Name extends string> = Record<Name, (...values: (number | boolean)[]) => number> & {
  memory: { buffer: ArrayBuffer; grow(pages: number): number };
};

// Node's types leave WebAssembly to the browser's.
declare const WebAssembly: {
  validate(bytes: Uint8Array): boolean;
  Module: new (bytes: Uint8Array) => object;
  Instance: new <Name extends string>(module: object, imports: object) => { exports: Exports<Name> };
};

/** The same scratch space from address 0, as float64 and as float32. */
export interface Scratch<Name extends string> {
  kernels: Exports<Name>;
  heap: Float64Array;
  singles: Float32Array;
}

const PAGE_BYTES = 2 ** 16;
/** A kernel may read this far past the end of an array. */
const SPARE_BYTES = 64;

const modules = new Map<string, object>();

function compile(builds: readonly string[]): object {
  for (const build of builds) {
    const known = modules.get(build);
    if (known) return known;
    const binary = readFileSync(join(__dirname, `${build}.wasm`));
    if (!WebAssembly.validate(binary)) continue;
    const module = new WebAssembly.Module(binary);
    modules.set(build, module);
    return module;
  }
  throw simdMissing();
}

/**
 * A memory of its own for the first of the `builds` that this machine can run. The result gives scratch space of at
 * least `bytes`, which is valid until it is called again.
 */
export function scratchOf<Name extends string>(builds: readonly string[]): (bytes: number) => Scratch<Name> {
  let loaded: Scratch<Name> | undefined;
  return (bytes) => {
    if (loaded && loaded.heap.byteLength >= bytes + SPARE_BYTES) return loaded;
    const kernels =
      loaded?.kernels ?? new WebAssembly.Instance<Name>(compile(builds), { tiles: { tallTiles } }).exports;
    const { memory } = kernels;
    memory.grow(Math.max(0, Math.ceil((bytes + SPARE_BYTES - memory.buffer.byteLength) / PAGE_BYTES)));
    loaded = { kernels, heap: new Float64Array(memory.buffer), singles: new Float32Array(memory.buffer) };
    return loaded;
  };
}
