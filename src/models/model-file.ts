// A model on disk: one safetensors file, with the model that it replaced kept beside it.
import { existsSync } from 'node:fs';
import { MyographError } from '../base/errors';
import { MODEL_FILE } from '../base/file-kinds';
import { checkedManifest } from '../base/manifest';
import { readTensorFile, type TensorFile, type TensorFormat, writeTensorFile } from '../base/tensor-file';
import { restoreInput, type StoredInput, storedInputSchema, storeInput } from '../datasets/stored-input';
import type { Wiring } from '../datasets/wiring';
import { modelKind } from './kinds';
import type { Model } from './model';
import { restoreKept, type StoredKept, storedKeptSchema, storeKept } from './stored-kept';

export const MAX_GESTURES = 1024;

const MODEL_FORMAT: TensorFormat = {
  name: 'myograph-model',
  version: 3,
  noun: 'model',
  remedy: 'Train again, or restore the previous model.',
  code: 'BAD_MODEL',
  maxBytes: 2 ** 30,
  kind: MODEL_FILE,
};

type Manifest = Omit<Model, 'tensors' | 'input' | 'kept'> & { input: StoredInput; kept?: StoredKept };

const manifestSchema = {
  type: 'object',
  required: ['kind', 'input', 'gestures', 'amplitudeRanges', 'options', 'settings', 'parameters', 'history'],
  properties: {
    kind: { type: 'string' },
    input: storedInputSchema,
    gestures: { type: 'array', minItems: 1, maxItems: MAX_GESTURES, uniqueItems: true, items: { type: 'string' } },
    amplitudeRanges: { type: 'array', items: { type: 'array', minItems: 2, maxItems: 2, items: { type: 'number' } } },
    options: { type: 'object' },
    settings: { type: 'object' },
    trainedOn: { type: 'array', items: { type: 'number' } },
    parameters: { type: 'integer', minimum: 0 },
    history: { type: 'array', items: { type: 'object' } },
    wiring: {
      type: 'object',
      required: ['sources', 'signs'],
      properties: {
        sources: { type: 'array', minItems: 1, items: { type: 'integer', minimum: 0 } },
        signs: { type: 'array', items: { enum: [1, -1, 0] } },
      },
    },
    kept: storedKeptSchema,
  },
};

function fitsChannels({ sources, signs }: Wiring, channels: number): boolean {
  return sources.length === signs.length && sources.length <= channels && sources.every((source) => source < channels);
}

function interpret({ manifest: stored, tensors }: TensorFile): Model {
  const manifest = checkedManifest<Manifest>(manifestSchema, stored);
  modelKind(manifest.kind);
  if (manifest.gestures.length < 2 && manifest.kind !== 'regression') throw new Error('it has only one gesture');
  if (manifest.amplitudeRanges.length !== manifest.gestures.length) throw new Error('its gestures lack their ranges');
  const { kept, ...described } = manifest;
  const model = { ...described, input: restoreInput(manifest.input), tensors };
  if (model.wiring && !fitsChannels(model.wiring, model.input.channels)) {
    throw new Error('its wiring does not fit its channels');
  }
  return kept ? restoreKept(model, kept) : model;
}

export async function loadModel(path: string): Promise<Model> {
  if (!existsSync(path))
    throw new MyographError('NO_MODEL', `There is no model at ${path}. Train one, or correct the path.`);
  return readTensorFile(path, MODEL_FORMAT, interpret);
}

function write(
  path: string,
  { tensors, input, kept, ...described }: Model,
  beforeReplacing?: () => Promise<void>,
): Promise<void> {
  const stored = kept && storeKept(kept, input.channels);
  const manifest: Manifest = { ...described, input: storeInput(input), kept: stored?.described };
  return writeTensorFile(
    path,
    MODEL_FORMAT,
    { manifest, tensors: { ...tensors, ...stored?.tensors } },
    beforeReplacing,
  );
}

export const previousPathOf = (path: string): string => `${path}.previous`;

/** Replaces the file in one step. The model that was there becomes the previous one, unless it was damaged. */
export async function saveModel(path: string, model: Model): Promise<void> {
  await write(path, model, async () => {
    const replaced = await loadModel(path).catch(() => undefined);
    if (replaced) await write(previousPathOf(path), replaced);
  });
}

/** Swaps a model with the one that it replaced, so restoring twice changes nothing. */
export async function restoreModel(path: string): Promise<void> {
  const previous = previousPathOf(path);
  if (!existsSync(previous)) {
    throw new MyographError('NO_MODEL', `${path} has not replaced a model, so there is none to restore.`);
  }
  await saveModel(path, await loadModel(previous));
}
