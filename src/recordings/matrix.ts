// Arrays of numbers in a file, read a part at a time.
import { range } from '../base/arrays';
import type { Bytes } from './byte-source';
import { STRETCH_VALUES } from './limits';
import { refuseDamaged, type Stretch } from './recording';

export interface Matrix {
  kind: 'matrix';
  /** As in MATLAB: the first index runs fastest in the file. */
  shape: number[];
  /** The shape is the reverse of the one that the user knows. */
  reversed?: boolean;
  /**
   * Samples `from` up to `to`, as [samples, columns]. Time is the first dimension, or else the last;
   * the others, flattened, number the columns.
   */
  read(from: number, to: number, columns: number[], timeLast?: boolean): Promise<Float64Array>;
}

const ARRAYS = {
  i1: Int8Array,
  u1: Uint8Array,
  i2: Int16Array,
  u2: Uint16Array,
  i4: Int32Array,
  u4: Uint32Array,
  i8: BigInt64Array,
  u8: BigUint64Array,
  f4: Float32Array,
  f8: Float64Array,
};

/** A letter and a width in bytes, as NumPy writes them. */
export type NumberType = keyof typeof ARRAYS;

export const isNumberType = (name: string): name is NumberType => Object.hasOwn(ARRAYS, name);
export const widthOf = (type: NumberType): number => ARRAYS[type].BYTES_PER_ELEMENT;
export const elementsOf = (shape: number[]): number => shape.reduce((product, length) => product * length, 1);

export function numbersIn(bytes: Buffer, type: NumberType, bigEndian: boolean): ArrayLike<number> {
  const width = widthOf(type);
  // The copy is aligned, and ours to swap.
  const copy = Buffer.from(new Uint8Array(bytes.subarray(0, bytes.length - (bytes.length % width))).buffer);
  if (bigEndian && width > 1) copy[`swap${(8 * width) as 16 | 32 | 64}`]();
  const values = new ARRAYS[type](copy.buffer);
  return values instanceof BigInt64Array || values instanceof BigUint64Array
    ? Float64Array.from(values, Number)
    : values;
}

/** Gathers [samples, columns] from `stored`, where samples and columns lie the given numbers of elements apart. */
export function gather(
  stored: ArrayLike<number>,
  samples: number,
  columns: number[],
  strides: { start: number; sample: number; column: number },
): Float64Array {
  const values = new Float64Array(samples * columns.length);
  columns.forEach((column, channel) => {
    const first = strides.start + column * strides.column;
    for (let i = 0; i < samples; i++) values[i * columns.length + channel] = stored[first + i * strides.sample];
  });
  return values;
}

export interface Storage {
  bytes: Bytes;
  offset: number;
  type: NumberType;
  bigEndian: boolean;
}

export function storedMatrix(shape: number[], { bytes, offset, type, bigEndian }: Storage): Matrix {
  const width = widthOf(type);
  if (offset + elementsOf(shape) * width > bytes.size) refuseDamaged(`An array of ${shape.join(' x ')} ends early`);
  const numbersAt = async (start: number, count: number): Promise<ArrayLike<number>> =>
    numbersIn(await bytes.read(offset + start * width, count * width), type, bigEndian);
  return {
    kind: 'matrix',
    shape,
    async read(from, to, columns, timeLast) {
      const samples = to - from;
      if (timeLast) {
        const row = elementsOf(shape.slice(0, -1));
        const stored = await numbersAt(from * row, samples * row);
        return gather(stored, samples, columns, { start: 0, sample: row, column: 1 });
      }
      const values = new Float64Array(samples * columns.length);
      const stored = await Promise.all(columns.map((column) => numbersAt(column * shape[0] + from, samples)));
      stored.forEach((series, channel) => {
        for (let i = 0; i < samples; i++) values[i * columns.length + channel] = series[i];
      });
      return values;
    },
  };
}

export function isVector({ shape }: Matrix): boolean {
  return shape.length === 2 && shape.includes(1);
}

/** Elements `from` up to `to` of a row or a column. */
export function readVector(vector: Matrix, from = 0, to: number = elementsOf(vector.shape)): Promise<Float64Array> {
  return vector.read(from, to, [0], vector.shape[0] === 1);
}

/** Some columns of one matrix, as signal. */
export interface Series {
  matrix: Matrix;
  columns: number[];
  timeLast?: boolean;
}

/** Joins series side by side. `scales` has a factor for each channel. */
export async function* stretchesOf(parts: Series[], samples: number, scales?: number[]): AsyncGenerator<Stretch> {
  const channels = parts.reduce((total, { columns }) => total + columns.length, 0);
  const factors = scales ?? range(channels).map(() => 1);
  const widest = Math.max(channels, ...parts.map(({ matrix }) => Math.ceil(elementsOf(matrix.shape) / samples)));
  const step = Math.ceil(STRETCH_VALUES / widest);
  for (let firstSample = 0; firstSample < samples; firstSample += step) {
    const count = Math.min(step, samples - firstSample);
    const values = new Float32Array(count * channels);
    let first = 0;
    for (const { matrix, columns, timeLast } of parts) {
      const read = await matrix.read(firstSample, firstSample + count, columns, timeLast);
      const width = columns.length;
      for (let i = 0; i < count; i++) {
        for (let c = 0; c < width; c++) values[i * channels + first + c] = read[i * width + c] * factors[first + c];
      }
      first += width;
    }
    yield { values, firstSample };
    // A matrix in memory is read without waiting for anything.
    await new Promise(setImmediate);
  }
}
