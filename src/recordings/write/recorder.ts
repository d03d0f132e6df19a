// Records a flow's signal into a series of files: decides when one ends and what the next is called.
import { existsSync } from 'node:fs';
import { extname } from 'node:path';
import { MyographError } from '../../base/errors';
import type { Discard } from '../../signal/notice';
import type { Block } from '../../signal/signal';
import { MAX_STREAMS } from '../../signal/stream-states';
import type { WriterOptions } from './encoder';
import { RecordingWriter } from './writer';

export interface SavedRecording {
  path: string;
  samples: number;
  seconds: number;
}

export interface RecorderOptions extends WriterOptions {
  saved(recording: SavedRecording): void;
}

/** Local time, in a form that sorts and that every file system takes. */
function timeStamp(): string {
  const local = new Date(Date.now() - 60_000 * new Date().getTimezoneOffset());
  return local.toISOString().slice(0, 19).replace('T', '_').replaceAll(':', '-');
}

export class Recorder {
  /** The name of the files, with its extension, while recording is on. */
  private name?: string;
  private open?: { writer: RecordingWriter; sampleRate: number };
  /** The latest is last. */
  private streams: string[] = [];
  /** A file may not have appeared yet, so its name is remembered until it is closed. */
  private readonly closing = new Map<string, Promise<void>>();

  constructor(private readonly options: RecorderOptions) {}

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
    const closed = open.writer.close();
    this.closing.set(progress.path, closed);
    await closed.finally(() => this.closing.delete(progress.path));
    if (progress.samples > 0) this.options.saved(progress);
  }

  /** A new calibration must not share repetition numbers with the one before. */
  async restart(): Promise<void> {
    if (this.open?.writer.hasLabels) await this.endFile();
  }

  async discard(notice: Discard): Promise<void> {
    await this.open?.writer.discard(notice);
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
    const ended = this.open?.writer.fits(block) === false && !continues ? this.endFile() : undefined;
    this.streams = streams;
    this.open ??= { writer: new RecordingWriter(this.freeName(name), this.options), sampleRate: block.sampleRate };
    const { writer } = this.open;
    const written = writer.write(block).catch(async (error: unknown) => {
      if (!(error instanceof MyographError && error.code === 'BAD_FILE')) throw error;
      // After a fault of the disk, trying on would bring an error and an empty file for every block.
      if (this.open?.writer !== writer) return;
      await this.stop().catch(() => undefined);
      throw new MyographError('BAD_FILE', `${error.message} Recording has stopped; send "start" to go on.`);
    });
    await Promise.all([ended, written]);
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
