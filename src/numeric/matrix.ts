// Row-major matrices on typed arrays, and their products.
import { kernelsWithRoom, roundUp } from './kernels';

export type Floats = Float32Array | Float64Array;

export interface Matrix<Data extends Floats = Floats> {
  rows: number;
  columns: number;
  data: Data;
}

/** A factor of a product. With strides, one of which is 1, it is a view of a larger or a transposed matrix. */
export interface Operand extends Matrix {
  rowStride?: number;
  columnStride?: number;
}

const TILE_ROWS = 128;
const TILE_DEPTH = 256;
const TILE_FLOATS = TILE_ROWS * TILE_DEPTH;
const SINGLE_ROWS = 256;
const SINGLE_FLOATS = SINGLE_ROWS * TILE_DEPTH;
/** As many as stay in the cache. */
const MIRROR_COLUMNS = 16;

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

/** `room` spares an allocation. */
export function pickRows(matrix: Matrix, rows: readonly number[], room?: Float32Array): Matrix<Float32Array> {
  const length = rows.length * matrix.columns;
  const picked = {
    rows: rows.length,
    columns: matrix.columns,
    data: room?.subarray(0, length) ?? new Float32Array(length),
  };
  for (const [place, row] of rows.entries()) picked.data.set(rowOf(matrix, row), place * matrix.columns);
  return picked;
}

export function transposed({ rows, columns, data }: Matrix): Operand {
  return { rows: columns, columns: rows, data, rowStride: 1, columnStride: columns };
}

export function dot(a: Floats, b: Floats): number {
  // Two sums run side by side, as a single one would wait on itself.
  let even = a.length % 2 ? a[0] * b[0] : 0;
  let odd = 0;
  for (let i = a.length % 2; i < a.length; i += 2) {
    even += a[i] * b[i];
    odd += a[i + 1] * b[i + 1];
  }
  return even + odd;
}

export function addScaled(target: Floats, source: Floats, scale: number): void {
  for (let i = 0; i < source.length; i++) target[i] += scale * source[i];
}

export function addToDiagonal({ rows, data }: Matrix, value: number): void {
  for (let i = 0; i < rows; i++) data[i * (rows + 1)] += value;
}

export function traceOf({ rows, data }: Matrix): number {
  let total = 0;
  for (let i = 0; i < rows; i++) total += data[i * (rows + 1)];
  return total;
}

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

function fillTile(
  out: Matrix<Float64Array>,
  a: Operand,
  b: Operand,
  row: number,
  column: number,
  lower: boolean,
): void {
  const { kernels, heap } = kernelsWithRoom(24 * TILE_FLOATS);
  const [rows, columns] = [Math.min(TILE_ROWS, a.rows - row), Math.min(TILE_ROWS, b.rows - column)];
  const width = roundUp(columns, 4);
  const onDiagonal = lower && row === column;
  const second = onDiagonal && a === b ? 0 : TILE_FLOATS;
  for (let k = 0; k < a.columns; k += TILE_DEPTH) {
    packTile(a, row, k, heap, 0);
    if (second > 0) packTile(b, column, k, heap, second);
    const depth = roundUp(Math.min(TILE_DEPTH, a.columns - k), 2);
    kernels.dotRows(0, 8 * second, 16 * TILE_FLOATS, roundUp(rows, 4), width, depth, depth, onDiagonal);
    for (let i = 0; i < rows; i++) {
      const from = 2 * TILE_FLOATS + i * width;
      const to = (row + i) * out.columns + column;
      const count = onDiagonal ? i + 1 : columns;
      for (let j = 0; j < count; j++) out.data[to + j] += heap[from + j];
    }
  }
}

/** Lays a tile out in panels at `to`, by way of a plain copy at `spare`. Returns its depth. */
function packPanels(source: Operand, row: number, column: number, to: number, spare: number): number {
  const { kernels, singles } = kernelsWithRoom(16 * SINGLE_FLOATS);
  const { data, rowStride = source.columns, columnStride = 1 } = source;
  const [rows, depth] = [Math.min(SINGLE_ROWS, source.rows - row), Math.min(TILE_DEPTH, source.columns - column)];
  const alongRows = columnStride === 1;
  const [runs, length, stride] = alongRows ? [rows, depth, rowStride] : [depth, rows, columnStride];
  for (let run = 0, from = row * rowStride + column * columnStride; run < runs; run++, from += stride) {
    singles.set(data.subarray(from, from + length), spare + run * length);
  }
  kernels.pack(depth, rows, 4 * spare, alongRows ? 1 : rows, alongRows ? depth : 1, 4 * to);
  return depth;
}

function fillSingleTile(
  out: Matrix<Float64Array>,
  a: Operand,
  b: Operand,
  row: number,
  column: number,
  lower: boolean,
): void {
  const { kernels, singles } = kernelsWithRoom(16 * SINGLE_FLOATS);
  const [rows, columns] = [Math.min(SINGLE_ROWS, a.rows - row), Math.min(SINGLE_ROWS, b.rows - column)];
  const onDiagonal = lower && row === column;
  const [second, sums, spare] = [onDiagonal && a === b ? 0 : SINGLE_FLOATS, 2 * SINGLE_FLOATS, 3 * SINGLE_FLOATS];
  singles.fill(0, sums, spare);
  for (let k = 0; k < a.columns; k += TILE_DEPTH) {
    const depth = packPanels(a, row, k, 0, spare);
    if (second > 0) packPanels(b, column, k, second, spare);
    kernels.multiplyPanels(rows, columns, depth, 0, 4 * second, 4 * sums, SINGLE_ROWS, onDiagonal);
  }
  for (let i = 0, from = sums; i < rows; i++, from += SINGLE_ROWS) {
    out.data.set(singles.subarray(from, from + (onDiagonal ? i + 1 : columns)), (row + i) * out.columns + column);
  }
}

/** Single precision is three times as fast, and good to about six digits of the largest sum. */
export type Precision = 'double' | 'single';

const TILINGS = { double: { size: TILE_ROWS, fill: fillTile }, single: { size: SINGLE_ROWS, fill: fillSingleTile } };

/** A Bᵀ: each row of `a` times each row of `b`. */
export function dotRows(a: Operand, b: Operand, precision: Precision = 'double'): Matrix<Float64Array> {
  const { size, fill } = TILINGS[precision];
  const out = zeros(a.rows, b.rows);
  for (let row = 0; row < a.rows; row += size) {
    for (let column = 0; column < b.rows; column += size) fill(out, a, b, row, column, false);
  }
  return out;
}

/** A Bᵀ where that is known to be symmetric, at half the cost. */
export function gram(a: Operand, b: Operand = a, precision: Precision = 'double'): Matrix<Float64Array> {
  const { size, fill } = TILINGS[precision];
  const out = zeros(a.rows, a.rows);
  for (let row = 0; row < a.rows; row += size) {
    for (let column = 0; column <= row; column += size) fill(out, a, b, row, column, true);
  }
  for (let start = 0; start < a.rows; start += MIRROR_COLUMNS) mirrorColumns(out, start);
  return out;
}

function mirrorColumns({ rows: size, data }: Matrix<Float64Array>, start: number): void {
  for (let i = start; i < size; i++) {
    for (let j = start; j < Math.min(i, start + MIRROR_COLUMNS); j++) data[j * size + i] = data[i * size + j];
  }
}
