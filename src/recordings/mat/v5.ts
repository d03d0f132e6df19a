// The MAT v5 container, which MATLAB also writes as -v6 and -v7.

import { constants, createInflate, inflateSync } from 'node:zlib';
import { range } from '../../base/arrays';
import { messageOf } from '../../base/errors';
import { type Bytes, bytesIn } from '../byte-source';
import type { Format } from '../format';
import { MAX_NESTING, MAX_PACKING_RATIO, MAX_UNPACKED_BYTES, MAX_VARIABLES, requireWithin } from '../limits';
import { elementsOf, type NumberType, numbersIn, storedMatrix, widthOf } from '../matrix';
import { refuseDamaged } from '../recording';
import type { MatValue, Variables } from './value';

const HEADER_BYTES = 128;
const ELEMENT = { matrix: 14, compressed: 15, utf8: 16 };
const CLASS = { cell: 1, struct: 2, char: 4, firstNumeric: 6, lastNumeric: 15 };
const COMPLEX_FLAG = 0x800;
const NUMBER_TYPES: Record<number, NumberType | undefined> = {
  ...{ 1: 'i1', 2: 'u1', 3: 'i2', 4: 'u2', 5: 'i4', 6: 'u4', 7: 'f4', 9: 'f8', 12: 'i8', 13: 'u8' },
  ...{ 16: 'u1', 17: 'u2', 18: 'u4' },
};
/** Names and shapes longer than this describe no recording. */
const MAX_DETAIL_BYTES = 2 ** 16;
/** Text may hold a label for each sample. */
const MAX_TEXT_BYTES = 2 ** 22;
const PEEK_BYTES = 1024;

interface Element {
  type: number;
  /** Of its content. */
  offset: number;
  length: number;
  /** Where the next element starts. */
  next: number;
}

async function inflate(file: Bytes, packed: Element, size: number): Promise<Bytes> {
  const stream = createInflate({ chunkSize: 2 ** 18 });
  stream.end(await file.read(packed.offset, packed.length));
  // The system commits these pages only as real data fills them.
  const content = Buffer.allocUnsafeSlow(size);
  let filled = 0;
  try {
    for await (const chunk of stream as AsyncIterable<Buffer>) {
      if (filled === size) break;
      filled += chunk.copy(content, filled);
    }
  } catch (error) {
    refuseDamaged(`A variable cannot be unpacked (${messageOf(error)})`);
  }
  return bytesIn(content.subarray(0, filled));
}

class Parser {
  private values = 0;

  constructor(private readonly bigEndian: boolean) {}

  async variables(file: Bytes): Promise<Variables> {
    const variables: Variables = new Map();
    for (let offset = HEADER_BYTES; offset < file.size; ) {
      const element = await this.element(file, offset);
      const packed = element.type === ELEMENT.compressed;
      const bytes = packed ? await this.unpacked(file, element) : file;
      const [name, value] = await this.array(bytes, packed ? await this.element(bytes, 0) : element, 0);
      if (name) variables.set(name, value);
      offset = packed ? element.offset + element.length : element.next;
    }
    return variables;
  }

  private word(bytes: Buffer, at: number): number {
    return this.bigEndian ? bytes.readUInt32BE(at) : bytes.readUInt32LE(at);
  }

  /** Unpacks the start now, and the rest only if it is ever read. */
  private async unpacked(file: Bytes, packed: Element): Promise<Bytes> {
    const start = await file.read(packed.offset, Math.min(packed.length, PEEK_BYTES));
    let head: Buffer;
    try {
      head = inflateSync(start, { finishFlush: constants.Z_SYNC_FLUSH });
    } catch (error) {
      refuseDamaged(`A variable cannot be unpacked (${messageOf(error)})`);
    }
    const size = 8 + this.word(await bytesIn(head).read(0, 8), 4);
    if (size > MAX_PACKING_RATIO * packed.length) refuseDamaged('A variable claims more data than it holds');
    requireWithin(size, MAX_UNPACKED_BYTES, 'bytes in a compressed variable', 'Save the file with -v7.3');
    let whole: Promise<Bytes> | undefined;
    return {
      size,
      async read(offset, length) {
        // The checksum comes last, so only what describes an array is taken on trust.
        if (offset + length <= Math.min(head.length, 256)) return head.subarray(offset, offset + length);
        whole ??= inflate(file, packed, size);
        return (await whole).read(offset, length);
      },
    };
  }

  private async element(bytes: Bytes, offset: number): Promise<Element> {
    const tag = await bytes.read(offset, 8);
    const type = this.word(tag, 0);
    if (type > 0xffff) return { type: type & 0xffff, offset: offset + 4, length: type >>> 16, next: offset + 8 };
    const length = this.word(tag, 4);
    if (offset + 8 + length > bytes.size) refuseDamaged('A variable ends early');
    return { type, offset: offset + 8, length, next: offset + 8 + 8 * Math.ceil(length / 8) };
  }

  private async numbers(
    bytes: Bytes,
    { type, offset, length }: Element,
    mostBytes = MAX_DETAIL_BYTES,
  ): Promise<number[]> {
    const numberType = NUMBER_TYPES[type];
    if (!numberType || length > mostBytes) refuseDamaged('The description of a variable is unreadable');
    return Array.from(numbersIn(await bytes.read(offset, length), numberType, this.bigEndian));
  }

  private async array(bytes: Bytes, element: Element, depth: number): Promise<[string, MatValue]> {
    if (element.type !== ELEMENT.matrix) refuseDamaged('A variable is of no known kind');
    requireWithin(depth, MAX_NESTING, 'levels of cells and structs', 'Save the signal as a plain matrix');
    requireWithin(++this.values, MAX_VARIABLES, 'variables, cells and fields', 'Save the signal as a plain matrix');
    if (this.values % 256 === 0) await new Promise(setImmediate);
    if (element.length === 0) return ['', { kind: 'other' }];
    let offset = element.offset;
    const next = async (): Promise<Element> => {
      const part = await this.element(bytes, offset);
      offset = part.next;
      return part;
    };
    const child = async (): Promise<MatValue> => (await this.array(bytes, await next(), depth + 1))[1];
    const nextNumbers = async (): Promise<number[]> => this.numbers(bytes, await next());

    const [flags] = await nextNumbers();
    const kind = flags & 0xff;
    const shape = await nextNumbers();
    // An object, such as a table or a string, has its name where others have their shape.
    if (kind > CLASS.lastNumeric + 1) return [Buffer.from(shape).toString('latin1'), { kind: 'other' }];
    const name = Buffer.from(await nextNumbers()).toString('latin1');
    if (shape.length < 2 || !shape.every((length) => Number.isInteger(length) && length >= 0)) {
      refuseDamaged('A variable has an impossible shape');
    }
    const count = elementsOf(shape);
    if (count === 0) return [name, { kind: 'other' }];

    if (kind === CLASS.char) return [name, await this.text(bytes, await next(), shape[0])];
    if (kind === CLASS.cell) {
      const items: MatValue[] = [];
      while (items.length < count) items.push(await child());
      return [name, { kind: 'cell', items }];
    }
    if (kind === CLASS.struct) {
      const [width] = await nextNumbers();
      const letters = Buffer.from(await nextNumbers());
      const items: MatValue[] = [];
      while (items.length < count && letters.length > 0 && width > 0) {
        const fields: Variables = new Map();
        for (let at = 0; at < letters.length; at += width) {
          fields.set(letters.toString('latin1', at, at + width).split('\0')[0], await child());
        }
        items.push({ kind: 'struct', fields });
      }
      return [name, items.length === 1 ? items[0] : { kind: 'cell', items }];
    }
    if (kind < CLASS.firstNumeric || kind > CLASS.lastNumeric || flags & COMPLEX_FLAG) return [name, { kind: 'other' }];
    const data = await next();
    const type = NUMBER_TYPES[data.type];
    if (!type || data.length !== count * widthOf(type))
      refuseDamaged(`An array does not fill its ${shape.join(' x ')}`);
    return [name, storedMatrix(shape, { bytes, offset: data.offset, type, bigEndian: this.bigEndian })];
  }

  private async text(bytes: Bytes, data: Element, rows: number): Promise<MatValue> {
    if (data.length > MAX_TEXT_BYTES || rows > data.length) return { kind: 'other' };
    const codes = await this.numbers(bytes, data, MAX_TEXT_BYTES);
    const letters =
      data.type === ELEMENT.utf8 ? [...Buffer.from(codes).toString()] : codes.map((code) => String.fromCharCode(code));
    const columns = range(Math.floor(letters.length / rows));
    return { kind: 'text', lines: range(rows).map((row) => columns.map((at) => letters[at * rows + row]).join('')) };
  }
}

async function readMat5(file: Bytes): Promise<Variables> {
  const mark = (await file.read(HEADER_BYTES - 2, 2)).toString('latin1');
  if (mark !== 'IM' && mark !== 'MI') refuseDamaged('Its MAT header is unreadable');
  return new Parser(mark === 'MI').variables(file);
}

/** The version and byte order that end the header, whatever text a program put before them. */
const HEADER_ENDINGS = ['\0\x01IM', '\x01\0MI'];

export const mat5: Format = {
  foundIn: 'bytes',
  extensions: ['.mat'],
  recognises: (start) =>
    /^MATLAB (5\.0 MAT-file|\d.{0,10}$)/.test(start) || HEADER_ENDINGS.includes(start.slice(124, HEADER_BYTES)),
  read: async (file) => ({ container: 'mat', variables: await readMat5(await file.bytes()) }),
};
