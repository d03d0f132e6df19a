// Row-major matrices on typed arrays, and their products in float64.
import { kernelsWithRoom } from './kernels';

export type Floats = Float32Array | Float64Array;

export interface Matrix<Data extends Floats = Floats> {
  rows: number;
  columns: number;
  data: Data;
}

/** A factor of a product. With strides, it is a view of a larger or a transposed matrix. */
export interface Operand extends Matrix {
  rowStride?: number;
  columnStride?: number;
}

const TILE_ROWS = 128;
const TILE_DEPTH = 256;
const TILE_FLOATS = TILE_ROWS * TILE_DEPTH;

export function zeros(rows: number, columns: number): Matrix<Float64Array> {
  return { rows, columns, data: new Float64Array(rows * columns) };
}

/** Half the memory, for tables with a row a window. */
export function zeros32(rows: number, columns: number): Matrix<Float32Array> {
  return { rows, columns, data: new Float32Array(rows * columns) };
}

export function rowOf<Data extends Floats>({ columns, data }: Matrix<Data>, row: number): Data {
  return data.subarray(row * columns, (row + 1) * columns) as Data;
}

export function pickRows(matrix: Matrix, rows: readonly number[]): Matrix<Float32Array> {
  const picked = zeros32(rows.length, matrix.columns);
  for (const [place, row] of rows.entries()) picked.data.set(rowOf(matrix, row), place * matrix.columns);
  return picked;
}

export function transposed({ rows, columns, data }: Matrix): Operand {
  return { rows: columns, columns: rows, data, rowStride: 1, columnStride: columns };
}

export function dot(a: Floats, b: Floats): number {
  let total = 0;
  for (let i = 0; i < a.length; i++) total += a[i] * b[i];
  return total;
}

export function addScaled(target: Floats, source: Floats, scale: number): void {
  for (let i = 0; i < source.length; i++) target[i] += scale * source[i];
}

export function addToDiagonal({ rows, data }: Matrix, value: number): void {
  for (let i = 0; i < rows; i++) data[i * (rows + 1)] += value;
}

const roundUp = (count: number, multiple: number): number => Math.ceil(count / multiple) * multiple;

/** Copies a tile to the heap with an even depth. The padding rows keep old values, whose products are never read. */
function packTile(source: Operand, row: number, column: number, heap: Float64Array, start: number): void {
  const { data, rowStride = source.columns, columnStride = 1 } = source;
  const [rows, depth] = [Math.min(TILE_ROWS, source.rows - row), Math.min(TILE_DEPTH, source.columns - column)];
  const padded = roundUp(depth, 2);
  for (let i = 0; i < rows; i++) {
    const from = (row + i) * rowStride + column * columnStride;
    const to = start + i * padded;
    heap[to + padded - 1] = 0;
    if (columnStride === 1 && depth > 16) heap.set(data.subarray(from, from + depth), to);
    else for (let k = 0; k < depth; k++) heap[to + k] = data[from + k * columnStride];
  }
}

function addTile(out: Matrix<Float64Array>, a: Operand, b: Operand, row: number, column: number, lower: boolean): void {
  const { kernels, heap } = kernelsWithRoom(3 * TILE_FLOATS);
  const [rows, columns] = [Math.min(TILE_ROWS, a.rows - row), Math.min(TILE_ROWS, b.rows - column)];
  const width = roundUp(columns, 4);
  const onDiagonal = lower && row === column;
  const second = onDiagonal && a === b ? 0 : TILE_FLOATS;
  for (let k = 0; k < a.columns; k += TILE_DEPTH) {
    packTile(a, row, k, heap, 0);
    if (second > 0) packTile(b, column, k, heap, second);
    const depth = roundUp(Math.min(TILE_DEPTH, a.columns - k), 2);
    kernels.dotRows(0, 8 * second, 16 * TILE_FLOATS, roundUp(rows, 4), width, depth, onDiagonal);
    for (let i = 0; i < rows; i++) {
      const from = 2 * TILE_FLOATS + i * width;
      const to = (row + i) * out.columns + column;
      const count = onDiagonal ? i + 1 : columns;
      for (let j = 0; j < count; j++) out.data[to + j] += heap[from + j];
    }
  }
}

/** A Bᵀ: each row of `a` times each row of `b`. */
export function dotRows(a: Operand, b: Operand): Matrix<Float64Array> {
  const out = zeros(a.rows, b.rows);
  for (let row = 0; row < a.rows; row += TILE_ROWS) {
    for (let column = 0; column < b.rows; column += TILE_ROWS) addTile(out, a, b, row, column, false);
  }
  return out;
}

/** A Bᵀ where that is known to be symmetric, at half the cost. */
export function gram(a: Operand, b: Operand = a): Matrix<Float64Array> {
  const size = a.rows;
  const out = zeros(size, size);
  for (let row = 0; row < size; row += TILE_ROWS) {
    for (let column = 0; column <= row; column += TILE_ROWS) addTile(out, a, b, row, column, true);
  }
  for (let i = 0; i < size; i++) for (let j = 0; j < i; j++) out.data[j * size + i] = out.data[i * size + j];
  return out;
}
