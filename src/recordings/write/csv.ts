// Writes an ordinary CSV table. What else there is to know stands in its last column.
import { range } from '../../base/arrays';
import { type Block, floatsOf } from '../../signal/signal';
import { shortFloat } from '../float-text';
import { cellOfName, OWN_NAME, placeOf, signatureOf, TAKE, VOID } from '../own-format';
import { voltageUnit } from '../units';
import type { Encoder } from './encoder';
import type { GrowingFile } from './growing-file';

function headerOf({ channels, unit }: Block): string {
  const suffix = voltageUnit(unit) ? ` (${voltageUnit(unit)})` : '';
  const names = range(channels).map((channel) => `ch${channel + 1}${suffix}`);
  return `time,${names.join(',')},label,repetition,subject,${OWN_NAME}\n`;
}

function descriptionOf({ sampleRate, unit, layout, channels }: Block): string {
  const places = layout ? range(channels).map((channel) => placeOf(layout, channel)) : [];
  return [signatureOf(sampleRate), `unit=${encodeURIComponent(unit)}`, ...places].join(' ');
}

export class CsvEncoder implements Encoder {
  private position = 0;

  constructor(private readonly file: GrowingFile) {}

  add(block: Block, gap: number, startsTake: boolean): (() => void) | undefined {
    const { channels, samples, sampleRate } = block;
    const values = floatsOf(block);
    const annotation = `,${cellOfName(block.label)},${block.repetition ?? ''},${cellOfName(block.subject)},`;
    const start = this.position + gap;
    const row = (sample: number): string => {
      let text = String(Math.round(((start + sample) / sampleRate) * 1e7) / 1e7);
      for (let at = sample * channels; at < (sample + 1) * channels; at++) text += `,${shortFloat(values[at])}`;
      return text + annotation;
    };

    const isFirst = this.file.size === 0;
    const opening = isFirst ? `${headerOf(block)}${row(0)}${descriptionOf(block)} ` : row(0);
    const markAt = this.file.size + Buffer.byteLength(opening);
    let text = `${opening}${startsTake ? TAKE : ''}\n`;
    for (let sample = 1; sample < samples; sample++) text += `${row(sample)}\n`;
    this.file.append(Buffer.from(text));
    this.position = start + samples;
    return startsTake ? voider(this.file, markAt) : undefined;
  }
}

/** Made apart, so that what is remembered of a take does not hold on to its samples. */
function voider(file: GrowingFile, offset: number): () => void {
  return () => file.overwrite(offset, Buffer.from(VOID));
}
