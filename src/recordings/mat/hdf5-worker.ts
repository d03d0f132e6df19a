// Runs the HDF5 library in a thread of its own: it blocks while it reads, and a damaged file can hang or abort it.
import { parentPort, workerData } from 'node:worker_threads';
import type { Dataset, Group, Reference } from 'h5wasm/node' with { 'resolution-mode': 'import' };
import { range } from '../../base/arrays';
import { type PackedError, packError } from '../../base/errors';
import { MAX_NESTING, MAX_VARIABLES, requireWithin } from '../limits';
import { elementsOf } from '../matrix';

/** As a MatValue, but a matrix is only described. Its shape and chunks are in MATLAB's order. */
export type Described =
  | { kind: 'matrix'; path: string; shape: number[]; rank: number; chunks?: number[]; bytes: number }
  | { kind: 'text'; lines: string[] }
  | { kind: 'cell'; items: Described[] }
  | { kind: 'struct'; fields: Map<string, Described> }
  | { kind: 'other' };

/** Without a path, asks for the description of the whole file. */
export interface Hdf5Request {
  path?: string;
  ranges?: ([] | [number, number])[];
}

export type Hdf5Reply = { result: unknown } | { error: PackedError };

const TYPE = { integer: 0, float: 1, reference: 7 };
const MAX_TEXT_LENGTH = 2 ** 15;
const NUMERIC_CLASSES = /^(double|single|logical|u?int\d+)$/;

let described = 0;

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
  if (type !== TYPE.integer && type !== TYPE.float) return { kind: 'other' };
  if (matlabClass === 'char' && count <= MAX_TEXT_LENGTH) {
    const codes = dataset.value as Uint16Array;
    const line = (row: number): string => String.fromCharCode(...codes.filter((_, at) => at % shape[0] === row));
    return { kind: 'text', lines: range(Math.min(shape[0], 1024)).map(line) };
  }
  if (matlabClass !== undefined && !NUMERIC_CLASSES.test(String(matlabClass))) return { kind: 'other' };
  const rank = stored?.length ?? 0;
  return { kind: 'matrix', path: dataset.path, shape, rank, chunks: chunks?.toReversed(), bytes: count * size };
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
  return { kind: 'struct', fields: new Map(names.map((name) => [name, describe(group.get(name), depth + 1)])) };
}

async function serve(): Promise<void> {
  const h5wasm = await import('h5wasm/node');
  (await h5wasm.ready).activate_throwing_error_handler();
  let file: Group | undefined;
  parentPort?.on('message', ({ path, ranges = [] }: Hdf5Request) => {
    try {
      file ??= new h5wasm.File(workerData as string, 'r');
      if (path === undefined) return parentPort?.postMessage({ result: describe(file, 0) });
      const dataset = file.get(path) as Dataset;
      const values = ranges.length > 0 ? dataset.slice(ranges) : [dataset.value];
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
