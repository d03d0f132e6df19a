// Moves matrices into and out of a model's tensors, checking what comes from a file.
import { MyographError } from '../../base/errors';
import type { Floats, Matrix } from '../../numeric/matrix';
import type { Model, StoredTensor } from '../model';

export type Tensors = Record<string, StoredTensor>;

export function damaged({ kind }: Model, part: string): MyographError {
  return new MyographError('BAD_MODEL', `This ${kind} model is damaged: its ${part} is missing or wrong. Train again.`);
}

export function storeVector(data: Floats): StoredTensor {
  return { shape: [data.length], data: Float32Array.from(data) };
}

export function storeMatrix({ rows, columns, data }: Matrix): StoredTensor {
  return { shape: [rows, columns], data: new Float32Array(data) };
}

/** An undefined length in `shape` may be anything above 0. */
function checked(model: Model, name: string, shape: (number | undefined)[]): StoredTensor {
  const tensor: StoredTensor | undefined = model.tensors[name];
  const fits =
    tensor?.shape.length === shape.length &&
    tensor.shape.every((length, axis) => length > 0 && length === (shape[axis] ?? length)) &&
    tensor.data.length === tensor.shape.reduce((product, length) => product * length, 1);
  if (!fits || !tensor.data.every(Number.isFinite)) throw damaged(model, `tensor ${name}`);
  return tensor;
}

export function readFloats(model: Model, name: string, ...shape: (number | undefined)[]): Floats {
  const { data } = checked(model, name, shape);
  if (data instanceof Int32Array) throw damaged(model, `tensor ${name}`);
  return data;
}

export function readMatrix(model: Model, name: string, rows: number | undefined, columns: number): Matrix {
  const data = readFloats(model, name, rows, columns);
  return { rows: data.length / columns, columns, data };
}

/** Whole numbers from 0 to below `limit`. */
export function readIndices(model: Model, name: string, length: number | undefined, limit: number): Int32Array {
  const { data } = checked(model, name, [length]);
  if (data instanceof Int32Array && data.every((index) => index >= 0 && index < limit)) return data;
  throw damaged(model, `tensor ${name}`);
}

export function readPositive(model: Model, setting: string): number {
  const value = model.settings[setting];
  if (typeof value !== 'number' || !(value > 0 && value < Infinity)) throw damaged(model, `setting ${setting}`);
  return value;
}
