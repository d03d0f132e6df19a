// Arrays of numbers in shared memory, so that handing them to a thread copies nothing.
/// <reference lib="es2024.sharedmemory" />

/** Smaller ones would waste most of a page each. */
const OWN_PAGES_BYTES = 2 ** 16;

type ArrayKind<Values> = {
  new (buffer: ArrayBuffer, byteOffset: number, length: number): Values;
  readonly BYTES_PER_ELEMENT: number;
};

/**
 * A buffer that could grow gets pages of its own, which go back to the system when it is freed. Others come from malloc,
 * which keeps what each model and each thread once needed. The view has a fixed length, and so is as fast as any.
 */
export function sharedArray<Values>(Kind: ArrayKind<Values>, length: number): Values {
  const bytes = Kind.BYTES_PER_ELEMENT * length;
  const buffer = new SharedArrayBuffer(bytes, bytes < OWN_PAGES_BYTES ? {} : { maxByteLength: bytes });
  return new Kind(buffer as unknown as ArrayBuffer, 0, length);
}

export const sharedFloats = (length: number): Float32Array => sharedArray(Float32Array, length);
