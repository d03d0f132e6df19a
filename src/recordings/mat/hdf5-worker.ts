// Runs the HDF5 library in a thread of its own: it blocks while it reads, and a damaged file can hang or abort it.
import { parentPort, workerData } from 'node:worker_threads';
import type { Dataset, Group, Reference } from 'h5wasm/node' with { 'resolution-mode': 'import' };
import { range } from '../../base/arrays';
import { type PackedError, packError } from '../../base/errors';
import { MAX_NESTING, MAX_VARIABLES, requireWithin } from '../limits';
import { elementsOf } from '../matrix';

/** Its shape and chunks are in MATLAB's order. */
export interface DescribedMatrix {
  kind: 'matrix';
  path: string;
  /** In a list of records, the position of the field that is this matrix. Time is then its last dimension. */
  member?: number;
  shape: number[];
  rank: number;
  chunks?: number[];
  bytes: number;
  attributes?: Map<string, Described>;
}

/** As a MatValue, but a matrix is only described. */
export type Described =
  | DescribedMatrix
  | { kind: 'number'; value: number }
  | { kind: 'text'; lines: string[] }
  | { kind: 'cell'; items: Described[] }
  | { kind: 'struct'; fields: Map<string, Described> }
  | { kind: 'other' };

/** Without a path, asks for the description of the whole file. */
export interface Hdf5Request {
  path?: string;
  member?: number;
  ranges?: ([] | [number, number])[];
}

export type Hdf5Reply = { result: unknown } | { error: PackedError };

const TYPE = { integer: 0, float: 1, text: 3, record: 6, reference: 7 };
const MAX_TEXT_BYTES = 2 ** 22;
const NUMERIC_CLASSES = /^(double|single|logical|u?int\d+)$/;

let described = 0;

/** Those that are a text or a number, such as a rate or a unit. */
function attributesOf({ attrs }: Dataset | Group): Map<string, Described> {
  const attributes = new Map<string, Described>();
  for (const [name, { metadata }] of Object.entries(attrs)) {
    const plain = [TYPE.integer, TYPE.float, TYPE.text].includes(metadata.type) && metadata.total_size === 1;
    if (!plain || /^(MATLAB_|H5PATH$)/.test(name)) continue;
    const { value } = attrs[name];
    attributes.set(
      name,
      metadata.type === TYPE.text ? { kind: 'text', lines: [String(value)] } : { kind: 'number', value: Number(value) },
    );
  }
  return attributes;
}

/** A list of records, one a sample, as emg2pose has: each field of numbers is a matrix. */
function describeRecords({ path, metadata }: Dataset): Described {
  const { size, total_size: samples, compound_type: record } = metadata;
  const fields = new Map<string, Described>();
  record?.members.forEach(({ name, array_type: array, type }, member) => {
    if (![TYPE.integer, TYPE.float].includes(array?.type ?? type)) return;
    fields.set(name, {
      kind: 'matrix',
      path,
      member,
      shape: [array?.total_size ?? 1, samples],
      rank: 2,
      bytes: samples * size,
    });
  });
  return { kind: 'struct', fields };
}

function describeDataset(dataset: Dataset, matlabClass: unknown, depth: number): Described {
  const { type, size, chunks, shape: stored } = dataset.metadata;
  const shape = (stored ?? [0]).toReversed();
  while (shape.length < 2) shape.push(1);
  const count = elementsOf(shape);
  if (count === 0 || 'MATLAB_empty' in dataset.attrs) return { kind: 'other' };
  if (type === TYPE.reference) {
    requireWithin(count, MAX_VARIABLES, 'variables, cells and fields', 'Save the signal as a plain matrix');
    const references = [dataset.value].flat() as Reference[];
    return {
      kind: 'cell',
      items: references.map((reference) => describe(dataset.dereference(reference), depth + 1)),
    };
  }
  if (type === TYPE.record && stored?.length === 1) return describeRecords(dataset);
  if (type === TYPE.text && count * size <= MAX_TEXT_BYTES)
    return { kind: 'text', lines: [dataset.value].flat().map(String) };
  if (type !== TYPE.integer && type !== TYPE.float) return { kind: 'other' };
  if (matlabClass === 'char' && count * size <= MAX_TEXT_BYTES) {
    const codes = dataset.value as Uint16Array;
    const letters = range(count / shape[0]);
    const line = (row: number): string => letters.map((at) => String.fromCharCode(codes[at * shape[0] + row])).join('');
    return { kind: 'text', lines: range(shape[0]).map(line) };
  }
  if (matlabClass !== undefined && !NUMERIC_CLASSES.test(String(matlabClass))) return { kind: 'other' };
  const rank = stored?.length ?? 0;
  return {
    kind: 'matrix',
    path: dataset.path,
    shape,
    rank,
    chunks: chunks?.toReversed(),
    bytes: count * size,
    attributes: attributesOf(dataset),
  };
}

function describe(entity: object | null, depth: number): Described {
  const type = entity && 'type' in entity && entity.type;
  requireWithin(depth, MAX_NESTING, 'levels of cells and structs', 'Save the signal as a plain matrix');
  requireWithin(++described, MAX_VARIABLES, 'variables, cells and fields', 'Save the signal as a plain matrix');
  if (type === 'Dataset') {
    return describeDataset(entity as Dataset, (entity as Dataset).attrs.MATLAB_class?.value, depth);
  }
  if (type !== 'Group' || 'MATLAB_sparse' in (entity as Group).attrs) return { kind: 'other' };
  const group = entity as Group;
  const names = group.keys().filter((name) => !name.startsWith('#'));
  const members = names.map((name) => [name, describe(group.get(name), depth + 1)] as const);
  return { kind: 'struct', fields: new Map([...attributesOf(group), ...members]) };
}

function sliceOf(dataset: Dataset, ranges: NonNullable<Hdf5Request['ranges']>, member?: number): unknown {
  if (member === undefined) return ranges.length > 0 ? dataset.slice(ranges) : [dataset.value];
  const records = dataset.slice(ranges.slice(0, 1)) as (number | Iterable<number>)[][];
  return records.flatMap(({ [member]: field }) => (typeof field === 'object' ? [...field] : field));
}

async function serve(): Promise<void> {
  const h5wasm = await import('h5wasm/node');
  (await h5wasm.ready).activate_throwing_error_handler();
  let file: Group | undefined;
  parentPort?.on('message', ({ path, member, ranges = [] }: Hdf5Request) => {
    try {
      file ??= new h5wasm.File(workerData as string, 'r');
      if (path === undefined) return parentPort?.postMessage({ result: describe(file, 0) });
      const dataset = file.get(path) as Dataset;
      const values = sliceOf(dataset, ranges, member);
      const isPlain =
        ArrayBuffer.isView(values) && !(values instanceof BigInt64Array || values instanceof BigUint64Array);
      const result = isPlain ? values : Float64Array.from(values as ArrayLike<unknown>, Number);
      parentPort?.postMessage({ result }, [result.buffer as ArrayBuffer]);
    } catch (error) {
      parentPort?.postMessage({ error: packError(error) });
    }
  });
}

void serve();
