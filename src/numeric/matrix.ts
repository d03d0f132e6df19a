// Row-major matrices on typed arrays.

export type Floats = Float32Array | Float64Array;

export interface Matrix<Data extends Floats = Floats> {
  rows: number;
  columns: number;
  data: Data;
}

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
  const { length } = source;
  for (let i = 0; i < length; i++) target[i] += scale * source[i];
}

export function addToDiagonal({ rows, data }: Matrix, value: number): void {
  for (let i = 0; i < rows; i++) data[i * (rows + 1)] += value;
}

export function traceOf({ rows, data }: Matrix): number {
  let total = 0;
  for (let i = 0; i < rows; i++) total += data[i * (rows + 1)];
  return total;
}
