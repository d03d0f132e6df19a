// Recognises signal that was met before by its samples, whatever file, subject or repetition it claims to be.
import { type Dataset, frameOf } from './dataset';

const VALUES_READ = 48;
/** A prime, so that the values read come from all channels and all parts of a window. */
const STRIDE = 7919;
/** More than one, so that a contraction is still known when part of it is missing. */
const KEPT_OF_CONTRACTION = 3;
const MOST_KEPT = 30_000;

/** At rest, NinaPro DB1 has unrelated windows that agree in all the values read. At most 6 of those are changing. */
const LEAST_CHANGING = 10;

/** A window that hardly changes can occur again by chance, so it says nothing of where it came from. */
export const FLAT = 0;

function isFlat(frame: Float32Array, channels: number): boolean {
  const toNextSample = frame.length > channels ? channels : 1;
  const read = Math.min(VALUES_READ, frame.length);
  let changing = 0;
  for (let i = 0; i < read; i++) {
    if (frame[(i * STRIDE) % frame.length] !== frame[(i * STRIDE + toNextSample) % frame.length]) changing++;
  }
  return changing < Math.min(LEAST_CHANGING, read / 2);
}

function fingerprintOf(frame: Float32Array, channels: number): number {
  if (isFlat(frame, channels)) return FLAT;
  const bits = new Int32Array(frame.buffer, frame.byteOffset, frame.length);
  let [low, high] = [0x811c9dc5, 0x9e3779b9];
  for (let i = 0; i < VALUES_READ; i++) {
    const value = bits[(i * STRIDE) % bits.length];
    low = Math.imul(low ^ value, 0x85ebca6b);
    low ^= low >>> 15;
    high = Math.imul(high ^ value, 0xc2b2ae35);
    high ^= high >>> 13;
  }
  return 1 + (high >>> 12) * 2 ** 32 + (low >>> 0);
}

/** A whole number of 52 bits for each window, the same for the same samples. Models store these, so it must not change. */
export function fingerprintsOf(data: Dataset): Float64Array {
  const { channels } = data.input;
  const fingerprints = new Float64Array(data.size);
  for (let index = 0; index < data.size; index++) fingerprints[index] = fingerprintOf(frameOf(data, index), channels);
  return fingerprints;
}

/** What a model keeps to know its training signal again: a few fingerprints of each contraction, after the `earlier` ones. */
export function signalRecordOf(data: Dataset, earlier: readonly number[] = []): number[] {
  const fingerprints = fingerprintsOf(data);
  const kept = new Set(earlier);
  for (let start = 0, end = 1; end <= data.size; end++) {
    if (end < data.size && data.contractions[end] === data.contractions[start]) continue;
    const least = fingerprints
      .subarray(start, end)
      .filter((value) => value !== FLAT)
      .sort();
    for (const value of least.subarray(0, KEPT_OF_CONTRACTION)) kept.add(value);
    start = end;
  }
  return [...kept].slice(-MOST_KEPT);
}
