// A take is the signal of one prompt, its unlabelled transition included. It is one file, which is never changed.
import { checkedManifest } from '../base/manifest';
import { readTensorFile, type StoredTensor, type TensorFormat, writeTensorFile } from '../base/tensor-file';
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
  fields: Omit<Block, 'data' | 'targets'> & { targetNames?: string[] };
  likeness: string;
  parts: Buffer[];
  targetParts: Buffer[];
}

export class Take {
  private readonly stretches: Stretch[] = [];

  /** Keeps a copy of the raw signal behind a block that the cue has labelled. */
  add(block: Block): void {
    const { label, repetition, subject, targets } = block;
    const { data, samples, firstSample, channels, sampleRate, unit, stream, stages, layout, leadOff, clipped } =
      rawOf(block);
    const common = {
      channels,
      sampleRate,
      unit,
      stream,
      stages,
      layout,
      leadOff,
      clipped,
      label,
      repetition,
      subject,
      targetNames: targets?.names,
    };
    const targetParts = targets ? [Buffer.from(targets.data)] : [];
    const likeness = JSON.stringify(common);
    const last = this.stretches.at(-1);
    if (last?.likeness === likeness && last.fields.firstSample + last.fields.samples === firstSample) {
      last.fields.samples += samples;
      last.parts.push(Buffer.from(data));
      last.targetParts.push(...targetParts);
    } else {
      const fields = { kind: 'block', ...common, firstSample, samples } as const;
      this.stretches.push({ fields, likeness, parts: [Buffer.from(data)], targetParts });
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
    const tensors = this.stretches.flatMap(
      ({ fields: { samples, channels, targetNames }, parts, targetParts }, index) => {
        const joined = (width: number, pieces: Buffer[]): StoredTensor => ({
          shape: [samples, width],
          data: floatsOf({ data: Buffer.concat(pieces) }),
        });
        return [
          [`stretch.${index}`, joined(channels, parts)],
          ...(targetNames ? [[`targets.${index}`, joined(targetNames.length, targetParts)]] : []),
        ];
      },
    );
    const manifest = { stretches: this.stretches.map(({ fields }) => fields) };
    return writeTensorFile(path, TAKE_FORMAT, { manifest, tensors: Object.fromEntries(tensors) });
  }
}

export function loadTake(path: string): Promise<Block[]> {
  return readTensorFile(path, TAKE_FORMAT, ({ manifest, tensors }) =>
    checkedManifest<{ stretches: Stretch['fields'][] }>(manifestSchema, manifest).stretches.map(
      ({ targetNames, ...fields }, index) => {
        const stored = (name: string): Buffer => {
          const values = tensors[`${name}.${index}`]?.data;
          if (values instanceof Float32Array) return bufferOf(values);
          throw new Error('it lacks some samples');
        };
        const targets = targetNames && { targets: { names: targetNames, data: stored('targets') } };
        return new SignalReader().read({
          payload: { ...fields, ...targets, kind: 'block', data: stored('stretch') },
        }) as Block;
      },
    ),
  );
}
