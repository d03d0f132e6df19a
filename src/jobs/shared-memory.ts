// Moves a job's large arrays into shared memory. A message would copy them on the event loop, and so would each later job.

import { isRecord } from '../base/json';
import { sharedArray } from '../base/shared-arrays';

const LARGE_BYTES = 2 ** 16;
const ARRAYS = [Float32Array, Float64Array, Int32Array];

/** The same plain data, with a shared copy in place of each large array of numbers. */
export function inSharedMemory(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(inSharedMemory);
  for (const Values of ARRAYS) {
    if (!(value instanceof Values) || value.byteLength < LARGE_BYTES) continue;
    if (value.buffer instanceof SharedArrayBuffer) return value;
    const shared = sharedArray<typeof value>(Values, value.length);
    shared.set(value);
    return shared;
  }
  if (!isRecord(value) || Object.getPrototypeOf(value) !== Object.prototype) return value;
  return Object.fromEntries(Object.entries(value).map(([key, part]) => [key, inSharedMemory(part)]));
}
