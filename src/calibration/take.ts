// A take is the signal of one prompt, its unlabelled transition included. It is one file, which is never changed.
import { checkedManifest } from '../base/manifest';
import { readTensorFile, type TensorFormat, writeTensorFile } from '../base/tensor-file';
import { SignalReader } from '../signal/payload';
import { type Block, bufferOf, floatsOf } from '../signal/signal';
import { rawOf } from './raw-signal';
import { listOf, objectOf } from './stored-json';

const TAKE_FORMAT: TensorFormat = {
  name: 'myograph-take',
  version: 1,
  noun: 'take',
  remedy: 'Calibrate again.',
  code: 'BAD_FILE',
  maxBytes: 2 ** 32,
};
const manifestSchema = objectOf({ stretches: listOf({ type: 'object' }) });

/** Samples that follow one another and have everything else in common. */
interface Stretch {
  fields: Omit<Block, 'data'>;
  likeness: string;
  parts: Buffer[];
}

export class Take {
  private readonly stretches: Stretch[] = [];

  /** Keeps a copy of the raw signal behind a block that the cue has labelled. */
  add(block: Block): void {
    const { label, repetition, subject } = block;
    const { data, samples, firstSample, channels, sampleRate, unit, stream, stages, layout, leadOff, clipped } =
      rawOf(block);
    const common = { channels, sampleRate, unit, stream, stages, layout, leadOff, clipped, label, repetition, subject };
    const likeness = JSON.stringify(common);
    const last = this.stretches.at(-1);
    if (last?.likeness === likeness && last.fields.firstSample + last.fields.samples === firstSample) {
      last.fields.samples += samples;
      last.parts.push(Buffer.from(data));
    } else {
      const fields = { kind: 'block', ...common, firstSample, samples } as const;
      this.stretches.push({ fields, likeness, parts: [Buffer.from(data)] });
    }
  }

  /** False if the signal had passed stages that could not be undone, such as filters on another machine. */
  get isRaw(): boolean {
    return this.stretches.every(({ fields }) => fields.stages.length === 0);
  }

  get signal(): { subject?: string; sampleRate?: number } {
    const { subject, sampleRate } = this.stretches.at(-1)?.fields ?? {};
    return { subject, sampleRate };
  }

  save(path: string): Promise<void> {
    const tensors = this.stretches.map(({ fields, parts }, index) => [
      `stretch.${index}`,
      { shape: [fields.samples, fields.channels], data: floatsOf({ data: Buffer.concat(parts) }) },
    ]);
    const manifest = { stretches: this.stretches.map(({ fields }) => fields) };
    return writeTensorFile(path, TAKE_FORMAT, { manifest, tensors: Object.fromEntries(tensors) });
  }
}

export function loadTake(path: string): Promise<Block[]> {
  return readTensorFile(path, TAKE_FORMAT, ({ manifest, tensors }) =>
    checkedManifest<{ stretches: object[] }>(manifestSchema, manifest).stretches.map((fields, index) => {
      const values = tensors[`stretch.${index}`]?.data;
      if (!(values instanceof Float32Array)) throw new Error('it lacks some samples');
      return new SignalReader().read({ payload: { ...fields, kind: 'block', data: bufferOf(values) } }) as Block;
    }),
  );
}
