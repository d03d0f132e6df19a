// A file's bytes, in order or by position, whether or not it is gzipped.
import { createReadStream } from 'node:fs';
import { type FileHandle, open, stat } from 'node:fs/promises';
import { pipeline } from 'node:stream';
import { createGunzip } from 'node:zlib';
import { messageOf } from '../base/errors';
import { MAX_UNPACKED_BYTES, requireWithin } from './limits';
import { NotARecording, refuseDamaged } from './recording';

const CHUNK_BYTES = 2 ** 17;
const HEAD_BYTES = 4096;
/** Past the first part, a gzipped file may grow at most this many times. */
const MAX_GZIP_RATIO = 500;
const FREE_GZIP_BYTES = 2 ** 26;

export interface Bytes {
  size: number;
  /** Exactly these bytes, or a refusal. They may be shared, so don't write to them. */
  read(offset: number, length: number): Promise<Buffer>;
}

function requireInside(offset: number, length: number, size: number): void {
  if (!(offset >= 0 && length >= 0 && offset + length <= size)) refuseDamaged('Its data ends early');
}

export function bytesIn(buffer: Buffer): Bytes {
  return {
    size: buffer.length,
    async read(offset, length) {
      requireInside(offset, length, buffer.length);
      return buffer.subarray(offset, offset + length);
    },
  };
}

interface Closable {
  close(): Promise<void>;
}

export class InputFile {
  /** The first bytes, unpacked, by which the format is recognised. */
  head: Buffer = Buffer.alloc(0);
  gzipped = false;
  private readonly companions: Closable[] = [];

  private constructor(
    readonly path: string,
    private readonly handle: FileHandle,
    private readonly size: number,
  ) {}

  /** Raw samples may start with gzip's two bytes by chance. */
  static async open(path: string, mayBeGzipped = true): Promise<InputFile> {
    const entry = await stat(path);
    // Opening a pipe or a device could wait for ever.
    if (!entry.isFile()) throw new NotARecording('It is not an ordinary file. Name a recording on a disk.');
    const file = new InputFile(path, await open(path, 'r'), entry.size);
    try {
      file.head = await file.readStored(0, Math.min(HEAD_BYTES, entry.size));
      file.gzipped = mayBeGzipped && file.head[0] === 0x1f && file.head[1] === 0x8b;
      if (file.gzipped) file.head = await file.unpackHead();
      return file;
    } catch (error) {
      await file.close();
      throw error;
    }
  }

  async *chunks(): AsyncGenerator<Buffer> {
    if (this.gzipped) return yield* this.unpack();
    for (let offset = 0; offset < this.size; offset += CHUNK_BYTES) {
      yield await this.readStored(offset, Math.min(CHUNK_BYTES, this.size - offset));
    }
  }

  /** A gzipped file has to be unpacked into memory for this. */
  async bytes(): Promise<Bytes> {
    if (!this.gzipped) return { size: this.size, read: (offset, length) => this.readStored(offset, length) };
    const chunks: Buffer[] = [];
    const starts = [0];
    for await (const chunk of this.unpack()) {
      starts.push(starts[chunks.length] + chunk.length);
      chunks.push(chunk);
      requireWithin(starts[chunks.length], MAX_UNPACKED_BYTES, 'unpacked bytes', 'Unpack the file with gunzip first');
    }
    const size = starts[chunks.length];
    return {
      size,
      async read(offset, length) {
        requireInside(offset, length, size);
        const first = starts.findLastIndex((start) => start <= offset);
        const end = starts.findIndex((start) => start >= offset + length);
        return Buffer.concat(chunks.slice(first, end)).subarray(
          offset - starts[first],
          offset - starts[first] + length,
        );
      },
    };
  }

  /** For what a reader opens to read this file. */
  alsoClose<Companion extends Closable>(companion: Companion): Companion {
    this.companions.push(companion);
    return companion;
  }

  async close(): Promise<void> {
    await Promise.all([this.handle, ...this.companions].map((open) => open.close()));
  }

  private async readStored(offset: number, length: number): Promise<Buffer> {
    requireInside(offset, length, this.size);
    const { buffer, bytesRead } = await this.handle.read(Buffer.allocUnsafeSlow(length), 0, length, offset);
    requireInside(0, length, bytesRead);
    return buffer;
  }

  private async unpackHead(): Promise<Buffer> {
    for await (const chunk of this.unpack()) return chunk.subarray(0, HEAD_BYTES);
    return Buffer.alloc(0);
  }

  private async *unpack(): AsyncGenerator<Buffer> {
    const gunzip = pipeline(createReadStream(this.path), createGunzip({ chunkSize: CHUNK_BYTES }), () => undefined);
    const limit = FREE_GZIP_BYTES + MAX_GZIP_RATIO * this.size;
    let total = 0;
    try {
      for await (const chunk of gunzip as AsyncIterable<Buffer>) {
        total += chunk.length;
        if (total > limit) break;
        yield chunk;
      }
    } catch (error) {
      refuseDamaged(`It cannot be unpacked (${messageOf(error)})`);
    }
    requireWithin(total, limit, 'unpacked bytes for a file of this size', 'Unpack the file with gunzip first');
  }
}
