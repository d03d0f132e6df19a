// Eigenvalues and functions of symmetric matrices.
import { kernelsWithRoom } from './kernels';
import { type Matrix, zeros } from './matrix';
import { gram } from './products';

/** Row i of `vectors` belongs to `values[i]`; they come in no order. Reads the lower triangle. */
export function symmetricEigen({ rows: size, data }: Matrix): { values: Float64Array; vectors: Matrix<Float64Array> } {
  const area = size * size;
  const { kernels, heap } = kernelsWithRoom(8 * (2 * area + 3 * size));
  heap.set(data);
  kernels.eigen(0, 8 * area, 16 * area, 16 * area + 8 * size, size);
  return {
    values: heap.slice(2 * area, 2 * area + size),
    vectors: { rows: size, columns: size, data: heap.slice(area, 2 * area) },
  };
}

/** The matrix with `change` applied to each eigenvalue: with Math.log, its logarithm. */
export function mapEigenvalues(matrix: Matrix, change: (value: number) => number): Matrix<Float64Array> {
  const size = matrix.rows;
  const { values, vectors } = symmetricEigen(matrix);
  const [columns, scaled] = [zeros(size, size), zeros(size, size)];
  for (let k = 0; k < size; k++) {
    const factor = change(values[k]);
    for (let i = 0; i < size; i++) {
      columns.data[i * size + k] = vectors.data[k * size + i];
      scaled.data[i * size + k] = factor * vectors.data[k * size + i];
    }
  }
  return gram(scaled, columns);
}
