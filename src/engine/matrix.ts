// The matrix kernel, for the tuned forms of operations.
import * as tf from '@tensorflow/tfjs-core';
import { countFlops } from './flops';
import { address } from './heap';
import { allocate, kernel } from './kernel';
import { activeTrace } from './replay';

const gemm = kernel('matrix', 'gemm');
const gemmPacked = kernel('matrix', 'gemmPacked');
const gemmSparse = kernel('matrix', 'gemmSparse');
const pack = kernel('matrix', 'pack');

const [ACCUMULATE, RELU] = [1, 2];
const PANEL = 8;

/** Element [i, j] is at `offset + i * row + j * column` of the tensor. Rows may overlap, as in a convolution. */
export interface MatrixView {
  tensor: tf.TensorInfo;
  offset?: number;
  row: number;
  /** 1 unless given. */
  column?: number;
}

export interface Product {
  m: number;
  n: number;
  k: number;
  /** [m, k] */
  a: MatrixView;
  /** [k, n], or the result of `packed`. */
  b: MatrixView | tf.Tensor;
  /** [m, n] */
  c: Omit<MatrixView, 'column'>;
  /** [n] */
  bias?: tf.Tensor;
  accumulate?: boolean;
  relu?: boolean;
  /** Saves time where many columns of A are zero, as after a ReLU. It needs unbroken rows of A, and acts only with a packed B. */
  skipZeros?: boolean;
}

export const flagsOf = ({ accumulate, relu }: Product): number => (accumulate ? ACCUMULATE : 0) | (relu ? RELU : 0);

/** A matrix that is stored with rows of `columns` floats. */
export const rowsOf = (tensor: tf.TensorInfo, columns: number): MatrixView => ({ tensor, row: columns });

/** The transpose of a matrix that is stored with rows of `columns` floats. */
export const transposeOf = (tensor: tf.TensorInfo, columns: number): MatrixView => ({
  tensor,
  row: 1,
  column: columns,
});

/** C = A B, then the bias, what C held, and ReLU, as asked. */
export function multiply(product: Product): void {
  const { m, n, k, a, b, c, bias, skipZeros } = product;
  countFlops(2 * m * n * k);
  const left = [m, n, k, address(a.tensor, a.offset), a.row, a.column ?? 1];
  const result = [address(c.tensor, c.offset), c.row, bias, flagsOf(product)];
  if (b instanceof tf.Tensor) (skipZeros ? gemmSparse : gemmPacked)(...left, b, ...result);
  else gemm(...left, address(b.tensor, b.offset), b.row, b.column ?? 1, ...result);
}

/** A right-hand matrix [k, n] in the kernel's own order, to use many times. A prediction packs its weights only once. */
export function packed(b: MatrixView & { tensor: tf.Tensor }, k: number, n: number): tf.Tensor {
  const run = (): tf.Tensor => {
    const panels = allocate([Math.ceil(n / PANEL), k, PANEL]);
    pack(k, n, address(b.tensor, b.offset), b.row, b.column ?? 1, panels);
    return panels;
  };
  return activeTrace()?.operation([b.tensor], run) ?? run();
}
