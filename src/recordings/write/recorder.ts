// Records a flow's signal into a series of files: decides when one ends and what the next is called.
import { existsSync } from 'node:fs';
import { extname } from 'node:path';
import { MyographError } from '../../base/errors';
import type { Discard } from '../../signal/notice';
import type { Block } from '../../signal/signal';
import { MAX_STREAMS } from '../../signal/stream-states';
import type { WriterOptions } from './encoder';
import { BYTES_PER_MB, shortageOfSpace } from './free-space';
import { RecordingWriter } from './writer';

export interface SavedRecording {
  path: string;
  samples: number;
  seconds: number;
}

export interface RecorderOptions extends WriterOptions {
  /** A file ends when it holds this much signal, or is this large, and the next begins with no sample lost. */
  maxFileMinutes?: number;
  maxFileMb?: number;
  /** Recording stops when the disk has less free. */
  minFreeMb?: number;
  memory?: RecorderMemory;
  saved(recording: SavedRecording): void;
}

/** What a recorder hands to the one that follows it in a deploy. */
export interface RecorderMemory {
  /** The closed files with labels since a calibration last started, in which a redo may still void takes. */
  files: RecordingWriter[];
  /** Whether it saw that start, and so knows them all. */
  complete?: boolean;
}

/** The free space is looked at for each file, and again after this much of it. */
const SPACE_CHECK_BYTES = 2 ** 18;
/** In older files of one calibration, takes can no longer be discarded. */
const REMEMBERED_FILES = 100;

/** Local time, in a form that sorts and that every file system takes. */
function timeStamp(): string {
  const local = new Date(Date.now() - 60_000 * new Date().getTimezoneOffset());
  return local.toISOString().slice(0, 19).replace('T', '_').replaceAll(':', '-');
}

export class Recorder {
  /** The name of the files, with its extension, while recording is on. */
  private name?: string;
  private open?: { writer: RecordingWriter; sampleRate: number; nextCheckBytes: number };
  /** The latest is last. */
  private streams: string[] = [];
  /** A file may not have appeared yet, so its name is remembered until it is closed. */
  private readonly closing = new Map<string, Promise<void>>();

  private readonly memory: RecorderMemory;

  constructor(private readonly options: RecorderOptions) {
    this.memory = options.memory ?? { files: [] };
  }

  get isOn(): boolean {
    return this.name !== undefined;
  }

  /** The file that is being written. */
  get progress(): SavedRecording | undefined {
    const { writer, sampleRate = 1 } = this.open ?? {};
    return writer && { path: writer.path, samples: writer.samples, seconds: writer.samples / sampleRate };
  }

  /** "{time}" in the name stands for when each file starts. */
  start(name: string): Promise<void> {
    this.name = name;
    return this.endFile();
  }

  async stop(): Promise<void> {
    this.name = undefined;
    await Promise.all([...this.closing.values(), this.endFile()]);
  }

  /** Signal that comes later goes into a new file. */
  async endFile(): Promise<void> {
    const { open, progress } = this;
    this.open = undefined;
    this.streams = [];
    if (!open || !progress) return;
    if (open.writer.hasLabels) this.memory.files = [...this.memory.files.slice(1 - REMEMBERED_FILES), open.writer];
    const closed = open.writer.close();
    this.closing.set(progress.path, closed);
    await closed.finally(() => this.closing.delete(progress.path));
    if (progress.samples > 0) this.options.saved(progress);
  }

  /** A new calibration must not share repetition numbers with the one before. */
  async restart(): Promise<void> {
    const ended = this.open?.writer.hasLabels ? this.endFile() : undefined;
    Object.assign(this.memory, { files: [], complete: true });
    await ended;
  }

  async discard(notice: Discard): Promise<void> {
    const { repetition, calibration } = notice;
    if (!this.isOn && this.memory.files.length > 0) {
      this.options.notify?.(
        `Repetition ${repetition} is void, and the recorder is stopped. Send "start" to record that repetition again.`,
      );
    } else if (this.isOn && calibration !== undefined && !this.memory.complete) {
      this.options.notify?.(
        `Repetition ${repetition} cannot be marked as void in files from before Node-RED started. If one of them holds it, leave it out there.`,
      );
    }
    await Promise.all([...this.memory.files, this.open?.writer].map((writer) => writer?.discard(notice)));
  }

  async write(block: Block): Promise<void> {
    const { name } = this;
    if (name === undefined) return;
    const continues = this.streams.at(-1) === block.stream;
    if (!continues && this.streams.includes(block.stream)) {
      throw new MyographError(
        'BAD_INPUT',
        'Two sources send to this recorder at once. Give each its own emg-recorder.',
      );
    }
    const streams = continues ? this.streams : [...this.streams.slice(1 - MAX_STREAMS), block.stream];
    const ended = (this.open?.writer.fits(block) === false ? !continues : this.isFull) ? this.endFile() : undefined;
    this.streams = streams;
    this.open ??= { writer: this.newWriter(name), sampleRate: block.sampleRate, nextCheckBytes: 0 };
    const { writer } = this.open;
    if (writer.bytes >= this.open.nextCheckBytes) {
      this.open.nextCheckBytes = writer.bytes + SPACE_CHECK_BYTES;
      const shortage = shortageOfSpace(writer.path, this.options.minFreeMb);
      if (shortage) return Promise.all([ended, this.stopFor(shortage)]).then(() => undefined);
    }
    const written = writer.write(block).catch(async (error: unknown) => {
      if (!(error instanceof MyographError && error.code === 'BAD_FILE')) throw error;
      // After a fault of the disk, trying on would bring an error and an empty file for every block.
      if (this.open?.writer === writer) await this.stopFor(error);
    });
    await Promise.all([ended, written]);
  }

  private get isFull(): boolean {
    const { maxFileMinutes = Infinity, maxFileMb = Infinity } = this.options;
    const [seconds, bytes] = [this.progress?.seconds ?? 0, this.open?.writer.bytes ?? 0];
    return seconds >= 60 * maxFileMinutes || bytes >= BYTES_PER_MB * maxFileMb;
  }

  private async stopFor({ code, message }: MyographError): Promise<never> {
    await this.stop().catch(() => undefined);
    throw new MyographError(code, `${message} Recording has stopped; send "start" to go on.`);
  }

  private newWriter(name: string): RecordingWriter {
    const path = this.freeName(name);
    // The name is free again if the user has moved that file away.
    this.memory.files = this.memory.files.filter((writer) => writer.path !== path);
    return new RecordingWriter(path, this.options);
  }

  private freeName(name: string): string {
    const extension = extname(name);
    const stem = name.slice(0, name.length - extension.length).replaceAll('{time}', timeStamp());
    for (let number = 1; ; number++) {
      const path = `${stem}${number > 1 ? `-${number}` : ''}${extension}`;
      if (!this.closing.has(path) && !existsSync(path)) return path;
    }
  }
}
