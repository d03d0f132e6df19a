// Saves one stream of blocks as CSV or BDF+, in a form that reads back with all that the blocks said.
import { lstat } from 'node:fs/promises';
import { extname } from 'node:path';
import { MyographError, messageOf } from '../../base/errors';
import type { Discard } from '../../signal/notice';
import type { Annotation, Block } from '../../signal/signal';
import { BdfEncoder } from './bdf';
import { CsvEncoder } from './csv';
import type { Encoder, WriterOptions } from './encoder';
import { alreadyExists, GrowingFile } from './growing-file';

/** Older takes can no longer be discarded. */
const REMEMBERED_TAKES = 10_000;

type Shape = Pick<Block, 'channels' | 'sampleRate' | 'unit'>;

const describe = ({ channels, sampleRate, unit }: Shape): string =>
  `${channels} channels in ${unit} at ${sampleRate} Hz`;

export class RecordingWriter {
  /** Written so far, without gaps. */
  samples = 0;
  private readonly file: GrowingFile;
  private readonly format: string;
  private encoder?: Encoder;
  private shape?: string;
  private previous?: { stream: string; nextSample: number };
  /** Names the take that is running. */
  private current?: string;
  private takes: (Annotation & { calibration?: string; makeVoid(): void })[] = [];
  private closing?: Promise<void>;

  /** The file appears with its first samples. */
  constructor(
    readonly path: string,
    private readonly options: WriterOptions = {},
  ) {
    this.format = extname(path).toLowerCase();
    if (this.format !== '.csv' && this.format !== '.bdf') {
      throw new MyographError('BAD_OPTION', `The format of ${path} is not known. End its name with .csv or .bdf.`);
    }
    this.file = new GrowingFile(path);
  }

  get bytes(): number {
    return this.file.size;
  }

  get hasLabels(): boolean {
    return this.takes.length > 0;
  }

  /** Whether a block has the channels, rate and unit of those before. */
  fits(block: Block): boolean {
    return (this.shape ?? describe(block)) === describe(block);
  }

  /** Blocks are saved in the order of the calls, whether or not each is awaited. A new stream follows a gap. */
  async write(block: Block): Promise<void> {
    if (this.closing) throw new MyographError('BAD_INPUT', `${this.path} is closed. Start a new recording.`);
    if (!this.fits(block)) {
      const problem = `${this.path} holds ${this.shape}, but this signal has ${describe(block)}`;
      throw new MyographError('MISMATCH', `${problem}. Start a new recording for it.`);
    }
    this.file.requireRoom();
    if (block.samples === 0) return;
    this.shape = describe(block);
    this.encoder ??=
      this.format === '.csv' ? new CsvEncoder(this.file) : new BdfEncoder(this.file, block, this.options);

    const { stream, firstSample, label, repetition, subject, calibration } = block;
    const jump = this.previous ? firstSample - this.previous.nextSample : 0;
    // How long a stream was away is not known, so the shortest gap stands for it.
    const gap = this.previous && (stream !== this.previous.stream || jump < 0) ? 1 : jump;
    const take = JSON.stringify([label, repetition, subject]);
    const makeVoid = this.encoder.add(block, gap, take !== this.current);
    if (makeVoid && label !== undefined) this.takes.push({ label, repetition, subject, calibration, makeVoid });
    if (this.takes.length > REMEMBERED_TAKES) this.takes.shift();
    this.current = take;
    this.previous = { stream, nextSample: firstSample + block.samples };
    this.samples += block.samples;
    await this.file.flush();
  }

  /** Marks the takes so far of a repetition as void, also in a closed file. Their samples stay, and read back without a label. */
  async discard({ repetition, label, subject = '1', calibration }: Omit<Discard, 'kind' | 'event'>): Promise<void> {
    if (!Number.isInteger(repetition)) return;
    this.takes = this.takes.filter((take) => {
      if ((take.calibration ?? calibration) !== (calibration ?? take.calibration)) return true;
      const named =
        take.repetition === repetition && (take.subject ?? '1') === subject && take.label === (label ?? take.label);
      if (named) take.makeVoid();
      return !named;
    });
    this.current = undefined;
    if (!this.closing) return this.file.flush();
    await this.closing.catch(() => undefined);
    await this.file.amend().catch((error: unknown) => {
      throw new MyographError(
        'BAD_FILE',
        `Repetition ${repetition} cannot be marked as void in ${this.path}: ${messageOf(error)}. Leave it out when you use that file.`,
      );
    });
  }

  close(): Promise<void> {
    if (!this.closing) this.encoder?.finish?.();
    this.closing ??= this.file.close();
    return this.closing;
  }
}

/** Refuses at once a name that is taken or has no known extension. */
export async function openWriter(path: string, options: WriterOptions = {}): Promise<RecordingWriter> {
  const writer = new RecordingWriter(path, options);
  if (await lstat(path).catch(() => undefined)) throw alreadyExists(path);
  return writer;
}
