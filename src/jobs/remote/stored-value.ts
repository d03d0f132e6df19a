// Moves a job's input or output through Redis: JSON, with arrays of numbers stored apart under their hash.
// So folds that share samples send them once, and nothing received is ever run as code.
import { createHash } from 'node:crypto';
import { types } from 'node:util';
import type { Redis } from 'ioredis';
import { isRecord } from '../../base/json';
import { sharedArray } from '../../base/shared-arrays';

export interface StoredValue {
  json: string;
  /** The Redis keys that it refers to. */
  keys: string[];
}

/** What nobody renews is gone from Redis after this long. */
const KEEP_MS = 5 * 60_000;
/** Hashed in one turn of the event loop. */
const PART_BYTES = 2 ** 20;
const ARRAYS = { Uint8Array, Int32Array, Uint32Array, Float32Array, Float64Array };
const MARK = '$myograph';

type ArrayName = keyof typeof ARRAYS;

interface Contents {
  /** The value, as JSON with marks in place of arrays and of numbers that JSON lacks. */
  value: string;
  arrays: { type: ArrayName; bytes: number; keys: string[] }[];
}

const keyOf = (part: Uint8Array): string => `myograph:part:${createHash('sha256').update(part).digest('hex')}`;

/** Typed arrays in jobs are never written to, so one that is sent again needs no new hash. */
const knownKeys = new WeakMap<ArrayBufferView, string[]>();

async function store(redis: Redis, array: ArrayBufferView): Promise<string[]> {
  const bytes = Buffer.from(array.buffer, array.byteOffset, array.byteLength);
  const keys: string[] = [];
  for (let at = 0; at < bytes.length; at += PART_BYTES) {
    const part = bytes.subarray(at, at + PART_BYTES);
    const key = knownKeys.get(array)?.[keys.length] ?? keyOf(part);
    if (!(await redis.pexpire(key, KEEP_MS))) await redis.set(key, part, 'PX', KEEP_MS);
    keys.push(key);
  }
  knownKeys.set(array, keys);
  return keys;
}

export async function pack(redis: Redis, value: unknown): Promise<StoredValue> {
  const found: NodeJS.TypedArray[] = [];
  const marked = JSON.stringify(value, function (this: Record<string, unknown>, key, converted: unknown) {
    const original = this[key];
    if (types.isTypedArray(original)) return { [MARK]: found.push(original) - 1 };
    return typeof original === 'number' && !Number.isFinite(original) ? { [MARK]: String(original) } : converted;
  });
  const contents: Contents = { value: marked, arrays: [] };
  for (const array of found) {
    contents.arrays.push({
      type: array[Symbol.toStringTag] as ArrayName,
      bytes: array.byteLength,
      keys: await store(redis, array),
    });
  }
  return { json: JSON.stringify(contents), keys: contents.arrays.flatMap(({ keys }) => keys) };
}

async function fetchArray(redis: Redis, { type, bytes, keys }: Contents['arrays'][number]): Promise<ArrayBufferView> {
  if (!Object.hasOwn(ARRAYS, type) || Math.ceil(bytes / PART_BYTES) !== keys.length)
    throw new Error('a stored value is malformed');
  const fetched = sharedArray(Uint8Array, bytes);
  for (const [index, key] of keys.entries()) {
    const part = await redis.getBuffer(key);
    if (!part || keyOf(part) !== key) throw new Error('Redis no longer holds the data of this job');
    fetched.set(part, index * PART_BYTES);
  }
  const [Kind, buffer] = [ARRAYS[type], fetched.buffer as ArrayBuffer];
  return type === 'Uint8Array' ? Buffer.from(buffer, 0, bytes) : new Kind(buffer, 0, bytes / Kind.BYTES_PER_ELEMENT);
}

export async function unpack<Value>(redis: Redis, { json }: StoredValue): Promise<Value> {
  const contents = JSON.parse(json) as Contents;
  const arrays: ArrayBufferView[] = [];
  for (const array of contents.arrays) arrays.push(await fetchArray(redis, array));
  return JSON.parse(contents.value, (_key, value: unknown) => {
    const mark = isRecord(value) ? value[MARK] : undefined;
    if (mark === undefined) return value;
    return typeof mark === 'number' ? arrays[mark] : Number(mark);
  }) as Value;
}

export async function renew(redis: Redis, { keys }: StoredValue): Promise<void> {
  await redis.pipeline(keys.map((key) => ['pexpire', key, KEEP_MS])).exec();
}
