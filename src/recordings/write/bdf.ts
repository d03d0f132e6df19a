// Writes continuous BDF+. Takes, gaps and the padding of a short record are annotations.
import { MyographError } from '../../base/errors';
import { type Block, floatsOf } from '../../signal/signal';
import { FILE_FIELDS, RECORDS_OFFSET } from '../edf/fields';
import { OWN_NAME, TAKE, VOID } from '../own-format';
import { ANNOTATION_BYTES, type BdfShape, bdfHeader, DIGITAL_MAX, shapeFor } from './bdf-header';
import type { Encoder, WriterOptions } from './encoder';
import type { GrowingFile } from './growing-file';

/** Kept free in each record for its own time, the onsets of what it holds, a gap and the mark of padding. */
const RESERVED_BYTES = 160;

export class BdfEncoder implements Encoder {
  private readonly shape: BdfShape;
  private readonly header: Buffer;
  private readonly signalBytes: number;
  /** The record that is being filled. */
  private record: Buffer = Buffer.alloc(0);
  private records = 0;
  private filled = 0;
  private annotated = 0;
  private clipped = false;

  constructor(
    private readonly file: GrowingFile,
    first: Block,
    private readonly options: WriterOptions,
  ) {
    this.shape = shapeFor(first, options.range);
    this.header = bdfHeader(first, this.shape, new Date());
    this.signalBytes = 3 * first.channels * this.shape.recordSamples;
    this.startRecord();
  }

  add(block: Block, gap: number, startsTake: boolean): (() => void) | undefined {
    const take = startsTake ? takeTexts(block) : [];
    const needed = Buffer.byteLength(take.join('')) + RESERVED_BYTES;
    if (needed > ANNOTATION_BYTES) {
      throw new MyographError(
        'LIMIT',
        'A label and subject may have about 400 bytes in BDF+. Shorten them, or use CSV.',
      );
    }
    if ((startsTake || gap > 0) && this.annotated + needed > ANNOTATION_BYTES) this.finish();
    if (gap > 0) this.annotate([`${OWN_NAME}:gap ${gap}`]);
    const markAt = startsTake ? this.annotate(take) + `${OWN_NAME}:`.length : undefined;
    const voidTake = markAt === undefined ? undefined : this.voider(this.records, markAt);
    this.addSamples(block);
    return voidTake;
  }

  finish(): void {
    if (this.filled === 0) return;
    this.annotate([`${OWN_NAME}:pad`]);
    this.endRecord();
  }

  private addSamples(block: Block): void {
    const { channels, samples } = block;
    const { range, recordSamples } = this.shape;
    const values = floatsOf(block);
    let clipped = false;
    for (let sample = 0; sample < samples; sample++) {
      for (let channel = 0; channel < channels; channel++) {
        const exact = Math.round((values[sample * channels + channel] * DIGITAL_MAX) / range);
        const digital = Math.max(-DIGITAL_MAX, Math.min(DIGITAL_MAX, exact));
        clipped ||= digital !== exact;
        this.record.writeIntLE(digital, 3 * (channel * recordSamples + this.filled), 3);
      }
      if (++this.filled === recordSamples) this.endRecord();
    }
    if (clipped && !this.clipped) {
      this.options.notify?.(
        `Values beyond ±${range} ${block.unit} are clipped in BDF+. Set a wider range, or use CSV.`,
      );
    }
    this.clipped ||= clipped;
  }

  /** Annotates the next sample, and gives the position of the first text in the record. */
  private annotate(texts: string[]): number {
    const { recordSamples, recordSeconds } = this.shape;
    const seconds = ((this.records + this.filled / recordSamples) * recordSeconds).toFixed(7).replace(/\.?0+$/, '');
    const start = this.signalBytes + this.annotated;
    this.annotated += this.record.write(`+${seconds}\x14${texts.join('\x14')}\x14\0`, start);
    return start + seconds.length + 2;
  }

  private voider(record: number, offset: number): () => void {
    return () => {
      if (record === this.records) this.record.write(VOID, offset);
      else this.file.overwrite(this.header.length + record * this.record.length + offset, Buffer.from(VOID));
    };
  }

  private startRecord(): void {
    this.record = Buffer.alloc(this.signalBytes + ANNOTATION_BYTES);
    [this.filled, this.annotated] = [0, 0];
    this.annotate(['']);
  }

  private endRecord(): void {
    if (this.records === 0) this.file.append(this.header);
    this.file.append(this.record);
    this.file.overwrite(RECORDS_OFFSET, Buffer.from(String(++this.records).padEnd(FILE_FIELDS.records)));
    this.startRecord();
  }
}

/** Ours in full, then the label alone for other programs. */
function takeTexts({ label, repetition, subject }: Block): string[] {
  const own = `${OWN_NAME}:${TAKE} ${JSON.stringify({ label, repetition, subject })}`;
  return label
    ? [
        own,
        label
          .replace(/\p{Cc}/gu, ' ')
          .replace(`${OWN_NAME}:`, '')
          .slice(0, 40),
      ]
    : [own];
}
