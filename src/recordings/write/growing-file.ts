// A new file that is added to in order, and reaches the disk within a second.
import { close, fdatasync, fstatSync, mkdirSync, openSync, write, writeFileSync } from 'node:fs';
import { open } from 'node:fs/promises';
import { dirname } from 'node:path';
import { promisify } from 'node:util';
import { hasCode, MyographError, messageOf } from '../../base/errors';

/** About half a minute of 128 channels at 2000 Hz as CSV. */
export const MAX_WAITING_BYTES: number = 64 * 2 ** 20;
const SYNC_INTERVAL_MS = 500;

const [writeAt, sync, closeFile] = [promisify(write), promisify(fdatasync), promisify(close)];

function identityOf(descriptor: number): string {
  const { ino, size } = fstatSync(descriptor);
  return `${ino}/${size}`;
}

export function alreadyExists(path: string): MyographError {
  return new MyographError('BAD_FILE', `${path} exists, and a recording never overwrites. Choose another name.`);
}

export class GrowingFile {
  /** With what is still waiting. */
  size = 0;
  private descriptor?: number;
  private waiting: { offset: number; parts: Buffer[]; end: number }[] = [];
  private waitingBytes = 0;
  private writing: Promise<void> = Promise.resolve();
  private syncing?: Promise<void>;
  private syncTimer?: NodeJS.Timeout;
  private fault?: MyographError;
  private closedAs?: string;

  constructor(private readonly path: string) {}

  /** Nothing is written before `flush`. */
  append(bytes: Buffer): void {
    this.overwrite(this.size, bytes);
    this.size += bytes.length;
  }

  overwrite(offset: number, bytes: Buffer): void {
    const last = this.waiting.at(-1);
    if (last?.end === offset) {
      last.parts.push(bytes);
      last.end += bytes.length;
    } else this.waiting.push({ offset, parts: [bytes], end: offset + bytes.length });
    this.waitingBytes += bytes.length;
  }

  /** Refuses after a fault, and while the disk is too far behind. */
  requireRoom(): void {
    if (this.fault) throw this.fault;
    if (this.waitingBytes <= MAX_WAITING_BYTES) return;
    const problem = `The disk is ${MAX_WAITING_BYTES / 2 ** 20} MB behind, so ${this.path} has a gap`;
    throw new MyographError('LIMIT', `${problem}. Use a faster disk, or BDF+, which is smaller.`);
  }

  /** Resolves when the system has everything so far, which a killed process then cannot lose. */
  async flush(): Promise<void> {
    try {
      if (this.descriptor === undefined && this.waiting.length > 0 && !this.fault) this.create();
    } catch (error) {
      this.fail(error);
    }
    this.writing = this.writing.then(() => this.writeWaiting()).catch((error) => this.fail(error));
    await this.writing;
    if (this.fault) throw this.fault;
  }

  async close(): Promise<void> {
    try {
      await this.flush();
    } finally {
      clearTimeout(this.syncTimer);
      await this.syncing;
      if (this.descriptor !== undefined) {
        await this.syncToDisk(this.descriptor);
        this.closedAs = identityOf(this.descriptor);
        await closeFile(this.descriptor);
      }
    }
    if (this.fault) throw this.fault;
  }

  /** Writes what was overwritten since the file was closed, unless another file has taken its name. */
  async amend(): Promise<void> {
    const changes = this.waiting.splice(0);
    if (changes.length === 0) return;
    const file = await open(this.path, 'r+');
    try {
      if (identityOf(file.fd) !== this.closedAs) throw new Error('it has changed since it was saved');
      for (const { offset, parts } of changes) await file.writev(parts, offset);
      await this.syncToDisk(file.fd);
    } finally {
      await file.close();
    }
  }

  /** In one go, so that a kill finds either no file or one that opens. */
  private create(): void {
    const first = Buffer.concat(this.waiting.shift()?.parts ?? []);
    mkdirSync(dirname(this.path), { recursive: true });
    this.descriptor = openSync(this.path, 'wx');
    writeFileSync(this.descriptor, first);
    this.waitingBytes -= first.length;
  }

  private async writeWaiting(): Promise<void> {
    const { descriptor } = this;
    if (descriptor === undefined || this.fault) return;
    for (const { offset, parts } of this.waiting.splice(0)) {
      const bytes = Buffer.concat(parts);
      for (let done = 0; done < bytes.length; ) {
        done += (await writeAt(descriptor, bytes, done, bytes.length - done, offset + done)).bytesWritten;
      }
      this.waitingBytes -= bytes.length;
    }
    // Against a power cut. It runs beside the writes, as an SD card can take seconds over it.
    this.syncTimer ??= setTimeout(() => {
      this.syncing = this.syncToDisk(descriptor).then(() => {
        this.syncTimer = undefined;
      });
    }, SYNC_INTERVAL_MS).unref();
  }

  private async syncToDisk(descriptor: number): Promise<void> {
    // Some network and virtual file systems cannot do this at all.
    await sync(descriptor).catch((error) => hasCode(error, 'EINVAL') || hasCode(error, 'ENOTSUP') || this.fail(error));
  }

  private fail(error: unknown): void {
    const cause = hasCode(error, 'ENOSPC')
      ? 'the disk is full. Free some space'
      : `${messageOf(error)}. Check the folder`;
    const taken = hasCode(error, 'EEXIST') && (error as { syscall?: string }).syscall === 'open';
    this.fault ??= taken
      ? alreadyExists(this.path)
      : new MyographError('BAD_FILE', `Cannot write ${this.path}: ${cause}. What was written before is kept.`);
    this.waiting = [];
  }
}
