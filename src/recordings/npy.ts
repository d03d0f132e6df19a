// NumPy's .npy: a header written as a Python dictionary, then one array.

import type { Bytes } from './byte-source';
import type { Format } from './format';
import { isNumberType, storedMatrix } from './matrix';
import { matrixRecording } from './plain-matrix';
import { type Reading, type Recording, refuse, refuseDamaged } from './recording';

const MAX_HEADER_BYTES = 2 ** 16;

async function npyRecording(bytes: Bytes, reading: Reading): Promise<Recording> {
  const start = await bytes.read(0, 12);
  const [headerAt, length] = start[6] === 1 ? [10, start.readUInt16LE(8)] : [12, start.readUInt32LE(8)];
  const header = length <= MAX_HEADER_BYTES ? (await bytes.read(headerAt, length)).toString('latin1') : '';
  const [, order] = /['"]fortran_order['"]: *(True|False)/.exec(header) ?? [];
  const [, lengths] = /['"]shape['"]: *\(([\dL, ]*)\)/.exec(header) ?? [];
  if (!order || lengths === undefined) refuseDamaged('Its NumPy header is unreadable');
  const [, byteOrder, type = ''] = /['"]descr['"]: *['"]([<>|=])(\w+)['"]/.exec(header) ?? [];
  if (!isNumberType(type)) refuse('Its array does not hold plain real numbers. Save it with astype("float32").');

  const stated = (lengths.match(/\d+/g) ?? []).map(Number);
  const shape = [stated[0] ?? 1, stated[1] ?? 1, ...stated.slice(2)];
  // An array in C order is its own transpose in Fortran order.
  const reversed = order === 'False';
  const storage = { bytes, offset: headerAt + length, type, bigEndian: byteOrder === '>' };
  return matrixRecording(
    storedMatrix(reversed ? shape.toReversed() : shape, storage),
    { format: 'npy', reversed },
    reading,
  );
}

export const npy: Format = {
  foundIn: 'bytes',
  extensions: ['.npy'],
  recognises: (start) => start.startsWith('\x93NUMPY'),
  read: async (file, reading) => npyRecording(await file.bytes(), reading),
};
