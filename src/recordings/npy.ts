// NumPy's .npy: a header written as a Python dictionary, then one array.
import { range } from '../base/arrays';
import type { Bytes } from './byte-source';
import type { Format } from './format';
import { MAX_DESCRIPTION_BYTES } from './limits';
import type { MatValue } from './mat/value';
import { elementsOf, isNumberType, numbersIn, storedMatrix } from './matrix';
import { matrixRecording } from './plain-matrix';
import { refuse, refuseDamaged } from './recording';

const MAX_HEADER_BYTES = 2 ** 16;

/** Texts of `letters` characters each: of four bytes, or of one where `unicode` is false. */
function textsIn(data: Buffer, letters: number, unicode: boolean, bigEndian: boolean): string[] {
  const codes = unicode ? numbersIn(data, 'u4', bigEndian) : data;
  return range(codes.length / letters).map((index) => {
    let text = '';
    for (let at = index * letters; at < (index + 1) * letters && codes[at] > 0; at++) {
      text += String.fromCodePoint(Math.min(codes[at], 0x10ffff));
    }
    return text;
  });
}

/** Python's own objects are pickled code, and are never opened. */
export async function npyValue(bytes: Bytes): Promise<MatValue> {
  const start = await bytes.read(0, 12);
  const [headerAt, length] = start[6] === 1 ? [10, start.readUInt16LE(8)] : [12, start.readUInt32LE(8)];
  const header = length <= MAX_HEADER_BYTES ? (await bytes.read(headerAt, length)).toString('latin1') : '';
  const [, order] = /['"]fortran_order['"]: *(True|False)/.exec(header) ?? [];
  const [, lengths] = /['"]shape['"]: *\(([\dL, ]*)\)/.exec(header) ?? [];
  if (!order || lengths === undefined) refuseDamaged('Its NumPy header is unreadable');
  const [, byteOrder, type = ''] = /['"]descr['"]: *['"]([<>|=])(\w+)['"]/.exec(header) ?? [];
  const stated = (lengths.match(/\d+/g) ?? []).map(Number);
  const shape = [stated[0] ?? 1, stated[1] ?? 1, ...stated.slice(2)];
  const [offset, bigEndian] = [headerAt + length, byteOrder === '>'];

  const letters = Number(/^[US]([1-9]\d*)$/.exec(type)?.[1]);
  const textBytes = elementsOf(shape) * letters * (type[0] === 'U' ? 4 : 1);
  if (textBytes <= MAX_DESCRIPTION_BYTES) {
    return { kind: 'text', lines: textsIn(await bytes.read(offset, textBytes), letters, type[0] === 'U', bigEndian) };
  }
  if (!isNumberType(type)) return { kind: 'other' };
  // An array in C order is its own transpose in Fortran order.
  const reversed = order === 'False';
  return { ...storedMatrix(reversed ? shape.toReversed() : shape, { bytes, offset, type, bigEndian }), reversed };
}

export const npy: Format = {
  foundIn: 'bytes',
  extensions: ['.npy'],
  recognises: (start) => start.startsWith('\x93NUMPY'),
  async read(file, reading) {
    const value = await npyValue(await file.bytes());
    if (value.kind !== 'matrix') refuse('Its array does not hold plain real numbers. Save it with astype("float32").');
    return matrixRecording(value, { format: 'npy' }, reading);
  },
};
