// Products of matrices, which pass through the kernels' scratch space a tile at a time.
import { kernelsWithRoom, roundUp } from './kernels';
import { type Floats, type Matrix, zeros, zeros32 } from './matrix';

/** A factor of a product. With strides, one of which is 1, it is a view of a larger or a transposed matrix. */
export interface Operand extends Matrix {
  rowStride?: number;
  columnStride?: number;
}

export function transposed({ rows, columns, data }: Matrix): Operand {
  return { rows: columns, columns: rows, data, rowStride: 1, columnStride: columns };
}

/** A block of A Bᵀ. One that is `lower` lies on the diagonal of a symmetric product, and only needs its lower triangle. */
interface Tile {
  row: number;
  column: number;
  rows: number;
  columns: number;
  lower: boolean;
}

/** How the tiles of a product are computed, and what holds them. */
export interface Precision<Data extends Floats = Floats> {
  tileRows: number;
  zeros(rows: number, columns: number): Matrix<Data>;
  fill(out: Matrix, a: Operand, b: Operand, tile: Tile): void;
}

const DEPTH = 256;
const DOUBLE_ROWS = 128;
const DOUBLE_FLOATS = DOUBLE_ROWS * DEPTH;
const SINGLE_ROWS = 256;
const SINGLE_FLOATS = SINGLE_ROWS * DEPTH;
/** As many as stay in the cache. */
const MIRROR_COLUMNS = 16;

/** Copies some rows to the heap with an even depth. The padding rows keep old values, whose products are never read. */
function packRows(source: Operand, row: number, rows: number, column: number, heap: Float64Array, start: number): void {
  const { data, rowStride = source.columns, columnStride = 1 } = source;
  const depth = Math.min(DEPTH, source.columns - column);
  const padded = roundUp(depth, 2);
  for (let i = 0; i < rows; i++) {
    const from = (row + i) * rowStride + column * columnStride;
    const to = start + i * padded;
    heap[to + padded - 1] = 0;
    if (columnStride === 1 && depth > 16) heap.set(data.subarray(from, from + depth), to);
    else for (let k = 0; k < depth; k++) heap[to + k] = data[from + k * columnStride];
  }
}

export const DOUBLE: Precision<Float64Array> = {
  tileRows: DOUBLE_ROWS,
  zeros,
  fill(out, a, b, { row, column, rows, columns, lower }): void {
    const { kernels, heap } = kernelsWithRoom(24 * DOUBLE_FLOATS);
    const width = roundUp(columns, 4);
    const second = lower && a === b ? 0 : DOUBLE_FLOATS;
    for (let k = 0; k < a.columns; k += DEPTH) {
      packRows(a, row, rows, k, heap, 0);
      if (second > 0) packRows(b, column, columns, k, heap, second);
      const depth = roundUp(Math.min(DEPTH, a.columns - k), 2);
      kernels.dotRows(0, 8 * second, 16 * DOUBLE_FLOATS, roundUp(rows, 4), width, depth, depth, lower);
      for (let i = 0; i < rows; i++) {
        const from = 2 * DOUBLE_FLOATS + i * width;
        const to = (row + i) * out.columns + column;
        const count = lower ? i + 1 : columns;
        for (let j = 0; j < count; j++) out.data[to + j] += heap[from + j];
      }
    }
  },
};

/** Lays some rows out in panels at `to`, by way of a plain copy at `spare`. */
function packPanels(source: Operand, row: number, rows: number, column: number, to: number, spare: number): void {
  const { kernels, singles } = kernelsWithRoom(16 * SINGLE_FLOATS);
  const { data, rowStride = source.columns, columnStride = 1 } = source;
  const depth = Math.min(DEPTH, source.columns - column);
  const alongRows = columnStride === 1;
  const [runs, length, stride] = alongRows ? [rows, depth, rowStride] : [depth, rows, columnStride];
  for (let run = 0, from = row * rowStride + column * columnStride; run < runs; run++, from += stride) {
    singles.set(data.subarray(from, from + length), spare + run * length);
  }
  kernels.pack(depth, rows, 4 * spare, alongRows ? 1 : rows, alongRows ? depth : 1, 4 * to);
}

/** Three times as fast, and good to about six digits of the largest sum. */
export const SINGLE: Precision<Float32Array> = {
  tileRows: SINGLE_ROWS,
  zeros: zeros32,
  fill(out, a, b, { row, column, rows, columns, lower }): void {
    const { kernels, singles } = kernelsWithRoom(16 * SINGLE_FLOATS);
    const [second, sums, spare] = [lower && a === b ? 0 : SINGLE_FLOATS, 2 * SINGLE_FLOATS, 3 * SINGLE_FLOATS];
    singles.fill(0, sums, spare);
    for (let k = 0; k < a.columns; k += DEPTH) {
      packPanels(a, row, rows, k, 0, spare);
      if (second > 0) packPanels(b, column, columns, k, second, spare);
      kernels.multiplyPanels(
        rows,
        columns,
        Math.min(DEPTH, a.columns - k),
        0,
        4 * second,
        4 * sums,
        SINGLE_ROWS,
        lower,
      );
    }
    for (let i = 0, from = sums; i < rows; i++, from += SINGLE_ROWS) {
      out.data.set(singles.subarray(from, from + (lower ? i + 1 : columns)), (row + i) * out.columns + column);
    }
  },
};

function productOf(a: Operand, b: Operand, { tileRows, zeros, fill }: Precision, symmetric: boolean): Matrix {
  const out = zeros(a.rows, b.rows);
  for (let row = 0; row < a.rows; row += tileRows) {
    for (let column = 0; column < (symmetric ? row + 1 : b.rows); column += tileRows) {
      const [rows, columns] = [Math.min(tileRows, a.rows - row), Math.min(tileRows, b.rows - column)];
      fill(out, a, b, { row, column, rows, columns, lower: symmetric && row === column });
    }
  }
  return out;
}

/** A Bᵀ: each row of `a` times each row of `b`. */
export function dotRows(a: Operand, b: Operand): Matrix<Float64Array>;
export function dotRows<Data extends Floats>(a: Operand, b: Operand, precision: Precision<Data>): Matrix<Data>;
export function dotRows(a: Operand, b: Operand, precision: Precision = DOUBLE): Matrix {
  return productOf(a, b, precision, false);
}

/** A Bᵀ where that is known to be symmetric, at half the cost. */
export function gram(a: Operand, b?: Operand): Matrix<Float64Array>;
export function gram<Data extends Floats>(a: Operand, b: Operand, precision: Precision<Data>): Matrix<Data>;
export function gram(a: Operand, b: Operand = a, precision: Precision = DOUBLE): Matrix {
  const out = productOf(a, b, precision, true);
  for (let start = 0; start < a.rows; start += MIRROR_COLUMNS) mirrorColumns(out, start);
  return out;
}

function mirrorColumns({ rows: size, data }: Matrix, start: number): void {
  for (let i = start; i < size; i++) {
    for (let j = start; j < Math.min(i, start + MIRROR_COLUMNS); j++) data[j * size + i] = data[i * size + j];
  }
}
