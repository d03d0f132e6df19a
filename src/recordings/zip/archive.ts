// The entries of a zip archive, which holds a workbook or NumPy's arrays.
import { Readable } from 'node:stream';
import zlib from 'node:zlib';
import type { Entry, ZipFile } from 'yauzl';
import { MyographError, messageOf } from '../../base/errors';
import type { Bytes, InputFile } from '../byte-source';
import { MAX_PACKING_RATIO, MAX_VARIABLES, requireWithin } from '../limits';
import { refuse, refuseDamaged } from '../recording';

const CHUNK_BYTES = 2 ** 17;
const STORED = 0;

export interface ZipEntry {
  /** When unpacked. */
  size: number;
  chunks(): AsyncGenerator<Buffer>;
  /** Only of an entry that is not compressed. */
  inPlace?(): Promise<Bytes>;
}

export const isZip = (start: string): boolean => start.startsWith('PK\x03\x04');

function refuseUnpacking(error: unknown): never {
  if (error instanceof MyographError) throw error;
  refuseDamaged(`It cannot be unpacked (${messageOf(error).slice(0, 80)})`);
}

function entryOf(zip: ZipFile, entry: Entry, bytes: Bytes): ZipEntry {
  if (entry.isEncrypted()) refuse('It is protected by a password. Save it without one.');
  const size = entry.uncompressedSize;
  if (size > MAX_PACKING_RATIO * Math.min(entry.compressedSize, bytes.size))
    refuseDamaged('A part claims more data than it holds');
  async function* chunks(): AsyncGenerator<Buffer> {
    let checksum = 0;
    try {
      // The library stops an entry that unpacks to more than it states.
      for await (const chunk of await zip.openReadStreamPromise(entry)) {
        // Node has had this function since 20.15.
        checksum = zlib.crc32?.(chunk, checksum) ?? entry.crc32;
        yield chunk;
      }
    } catch (error) {
      refuseUnpacking(error);
    }
    if (checksum !== entry.crc32) refuseDamaged('A part does not fit its checksum');
  }
  async function inPlace(): Promise<Bytes> {
    const { fileDataStart } = await zip.readLocalFileHeaderPromise(entry, { minimal: true }).catch(refuseUnpacking);
    return {
      size,
      read: (offset, length) => bytes.read(offset + length <= size ? fileDataStart + offset : -1, length),
    };
  }
  return { size, chunks, ...(entry.compressionMethod === STORED && { inPlace }) };
}

/** By name. They can be read until `file` is closed. */
export async function entriesOf(file: InputFile): Promise<Map<string, ZipEntry>> {
  const yauzl = await import('yauzl');
  const bytes = await file.bytes();
  async function* between(start: number, end: number): AsyncGenerator<Buffer> {
    for (let at = start; at < end; at += CHUNK_BYTES) yield await bytes.read(at, Math.min(CHUNK_BYTES, end - at));
  }
  const reader = new (class extends yauzl.RandomAccessReader {
    override _readStreamForRange = (start: number, end: number): Readable =>
      Readable.from(between(start, end), { objectMode: false });
  })();
  const entries = new Map<string, ZipEntry>();
  try {
    const zip = await yauzl.fromRandomAccessReaderPromise(reader, bytes.size, { autoClose: false });
    requireWithin(zip.entryCount, MAX_VARIABLES, 'parts in a zip archive', 'Save only the recording');
    for await (const entry of zip.eachEntry()) entries.set(entry.fileName, entryOf(zip, entry, bytes));
  } catch (error) {
    refuseUnpacking(error);
  }
  return entries;
}
