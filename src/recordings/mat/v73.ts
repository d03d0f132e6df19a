// The MAT v7.3 container, which is HDF5. Matrices stay on the disk and are read a slab at a time.

import { join, resolve } from 'node:path';
import { Worker } from 'node:worker_threads';
import { unpackError } from '../../base/errors';
import type { InputFile } from '../byte-source';
import type { Format } from '../format';
import { MAX_PACKING_RATIO, requireWithin } from '../limits';
import { elementsOf, gather, type Matrix } from '../matrix';
import { refuse, refuseDamaged } from '../recording';
import type { Described, DescribedMatrix, Hdf5Reply, Hdf5Request } from './hdf5-worker';
import { fieldsOf, type MatValue, type Variables } from './value';

const SLAB_VALUES = { usual: 2 ** 18, most: 2 ** 22 };
const MAX_CHUNK_VALUES = 2 ** 25;
const REPLY_TIMEOUT_MS = 30_000;

class Hdf5File {
  private readonly worker: Worker;
  private turn: Promise<unknown> = Promise.resolve();
  private settle?: (reply: Hdf5Reply) => void;
  private fault?: Hdf5Reply;

  constructor(
    path: string,
    readonly size: number,
  ) {
    // The library prints its faults as well as raising them.
    this.worker = new Worker(join(__dirname, 'hdf5-worker.js'), {
      workerData: resolve(path),
      stdout: true,
      stderr: true,
    });
    this.worker.on('message', (reply: Hdf5Reply) => this.settle?.(reply));
    this.worker.on('error', (error) => this.fail(error.message));
    this.worker.on('exit', () => this.fail('the reader ended'));
  }

  /** One request at a time. */
  ask<Result>(request: Hdf5Request): Promise<Result> {
    const answered = this.turn.then(async () => {
      const timer = setTimeout(() => this.fail(`no answer in ${REPLY_TIMEOUT_MS / 1000} s`), REPLY_TIMEOUT_MS);
      const reply = await new Promise<Hdf5Reply>((settle) => {
        this.settle = settle;
        if (this.fault) settle(this.fault);
        else this.worker.postMessage(request);
      });
      clearTimeout(timer);
      if ('result' in reply) return reply.result as Result;
      if (reply.error.code !== 'WORKER') throw unpackError(reply.error);
      const { message } = reply.error;
      const cause = [...message.matchAll(/\(\): (.*)/g)].at(-1)?.[1] ?? message;
      return refuseDamaged(`Its HDF5 content cannot be read (${cause.slice(0, 80).trim()})`);
    });
    this.turn = answered.catch(() => undefined);
    return answered;
  }

  async close(): Promise<void> {
    await this.worker.terminate();
  }

  private fail(message: string): void {
    this.fault ??= { error: { code: 'WORKER', message } };
    this.settle?.(this.fault);
  }
}

interface Slab {
  from: number;
  to: number;
  axis: number;
  values: ArrayLike<number>;
}

function matrixIn(file: Hdf5File, { path, member, shape, rank, chunks = [], bytes }: DescribedMatrix): Matrix {
  let slab: Slab | undefined;

  /** Whole chunks where they fit, so that each is unpacked once. */
  async function slabAt(sample: number, axis: number): Promise<Slab> {
    if (member !== undefined && axis === 0 && shape[1] > 1)
      refuse('It has too few records to be a recording. Save one a sample.');
    if (slab?.axis === axis && slab.from <= sample && sample < slab.to) return slab;
    // HDF5 makes up values for chunks that were never written, however many are asked for.
    if (bytes > MAX_PACKING_RATIO * file.size) refuseDamaged(`${path.slice(1)} claims more data than the file holds`);
    requireWithin(elementsOf(chunks), MAX_CHUNK_VALUES, 'values in an HDF5 chunk', 'Save it with smaller chunks');
    const width = elementsOf(shape) / shape[axis];
    const chunk = chunks[axis] ?? 1;
    const length = Math.min(chunk * Math.ceil(SLAB_VALUES.usual / width / chunk), Math.ceil(SLAB_VALUES.most / width));
    const from = sample - (sample % length);
    const to = Math.min(shape[axis], from + length);
    const ranges = shape
      .slice(0, rank)
      .map((_, dimension): [] | [number, number] => (dimension === axis ? [from, to] : []));
    slab = undefined;
    slab = { from, to, axis, values: await file.ask({ path, member, ranges: ranges.reverse() }) };
    return slab;
  }

  return {
    kind: 'matrix',
    shape,
    reversed: member !== undefined,
    async read(from, to, columns, timeLast) {
      const axis = timeLast ? shape.length - 1 : 0;
      const width = elementsOf(shape) / shape[axis];
      const values = new Float64Array((to - from) * columns.length);
      for (let at = from; at < to; ) {
        const held = await slabAt(at, axis);
        const count = Math.min(to, held.to) - at;
        const strides = timeLast
          ? { start: (at - held.from) * width, sample: width, column: 1 }
          : { start: at - held.from, sample: 1, column: held.to - held.from };
        values.set(gather(held.values, count, columns, strides), (at - from) * columns.length);
        at += count;
      }
      return values;
    },
  };
}

function valueIn(file: Hdf5File, described: Described): MatValue {
  const variables = (fields: Iterable<[string, Described]> = []): Variables =>
    new Map([...fields].map(([name, field]) => [name, valueIn(file, field)]));
  if (described.kind === 'matrix') return { ...matrixIn(file, described), attributes: variables(described.attributes) };
  if (described.kind === 'number')
    return { kind: 'matrix', shape: [1, 1], read: async () => Float64Array.of(described.value) };
  if (described.kind === 'cell') return { kind: 'cell', items: described.items.map((item) => valueIn(file, item)) };
  return described.kind === 'struct' ? { kind: 'struct', fields: variables(described.fields) } : described;
}

/** The variables can be read until `input` is closed. */
async function readMat73(input: InputFile): Promise<Variables> {
  if (input.gzipped) refuse('A MAT v7.3 file is read in parts, which gzip prevents. Unpack it with gunzip first.');
  const file = input.alsoClose(new Hdf5File(input.path, (await input.bytes()).size));
  return fieldsOf(valueIn(file, await file.ask<Described>({})));
}

export const hdf5: Format = {
  foundIn: 'bytes',
  extensions: ['.h5', '.hdf5'],
  recognises: (start) =>
    /^MATLAB 7\.3 MAT-file./s.test(start) || [0, 512].some((at) => start.startsWith('\x89HDF\r\n\x1a\n', at)),
  read: async (file) => ({ container: 'mat', variables: await readMat73(file) }),
};
