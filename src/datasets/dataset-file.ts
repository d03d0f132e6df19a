// Collected training windows on disk, so that they outlive a redeploy or a restart.
import { checkedManifest } from '../base/manifest';
import {
  readTensorFile,
  type StoredTensor,
  type TensorFile,
  type TensorFormat,
  writeTensorFile,
} from '../base/tensor-file';
import type { Dataset } from './dataset';
import { restoreInput, type StoredInput, storedInputSchema, storeInput } from './stored-input';

const DATASET_FORMAT: TensorFormat = {
  name: 'myograph-windows',
  version: 1,
  noun: 'collection of training windows',
  remedy: 'Collect them again.',
  code: 'BAD_FILE',
  maxBytes: 2 ** 36,
};

interface Manifest {
  input: StoredInput;
  size: number;
  gestures: string[];
  subjectNames: string[];
  chunks: number;
  targets?: string[];
}

const names = { type: 'array', items: { type: 'string' } };
const count = { type: 'integer', minimum: 1, maximum: 2 ** 31 };
const manifestSchema = {
  type: 'object',
  required: ['input', 'size', 'gestures', 'subjectNames', 'chunks'],
  properties: {
    input: storedInputSchema,
    size: count,
    gestures: names,
    subjectNames: names,
    chunks: count,
    targets: names,
  },
};

const vector = (data: StoredTensor['data']): StoredTensor => ({ shape: [data.length], data });

export function saveDataset(path: string, data: Dataset): Promise<void> {
  const { input, size, gestures, subjectNames, chunks, targets, numberColumns: _, pooled: __, ...columns } = data;
  const manifest: Manifest = {
    input: storeInput(input),
    size,
    gestures,
    subjectNames,
    chunks: chunks.length,
    targets: targets?.names,
  };
  const tensors = Object.fromEntries([
    ...Object.entries(columns).map(([name, column]) => [name, vector(column)]),
    ...chunks.map((chunk, index) => [`chunk.${index}`, vector(chunk)]),
    ...(targets ? [['targets', vector(targets.values)]] : []),
  ]);
  return writeTensorFile(path, DATASET_FORMAT, { manifest, tensors });
}

function interpret({ manifest, tensors }: TensorFile): Dataset {
  const {
    input,
    size,
    gestures,
    subjectNames,
    chunks: chunkCount,
    targets,
  } = checkedManifest<Manifest>(manifestSchema, manifest);
  const column = (name: string, width = 1): Int32Array => {
    const data = tensors[name]?.data;
    if (data instanceof Int32Array && data.length === size * width) return data;
    throw new Error(`it lacks its ${name}`);
  };
  const targetValues = (width: number): Float32Array => {
    const data = tensors.targets?.data;
    if (data instanceof Float32Array && data.length === size * width) return data;
    throw new Error('it lacks its targets');
  };
  const chunks: Float32Array[] = [];
  while (chunks.length < chunkCount) {
    const data = tensors[`chunk.${chunks.length}`]?.data;
    if (!(data instanceof Float32Array)) throw new Error('it lacks some samples');
    chunks.push(data);
  }
  return {
    input: restoreInput(input),
    size,
    gestures,
    subjectNames,
    labels: column('labels'),
    subjects: column('subjects'),
    repetitions: column('repetitions'),
    contractions: column('contractions'),
    frames: column('frames', 2 * input.context),
    ...(tensors.onsets && { onsets: column('onsets') }),
    chunks,
    ...(targets && { targets: { names: targets, values: targetValues(targets.length) } }),
  };
}

export function loadDataset(path: string): Promise<Dataset> {
  return readTensorFile(path, DATASET_FORMAT, interpret);
}
