// The product with a layer's weights. A prediction lays them out once, for the fastest kernel that it may use.
import type * as tf from '@tensorflow/tfjs-core';
import { countFlops } from './flops';
import { address } from './heap';
import { allocate, kernel } from './kernel';
import { flagsOf, type MatrixView, multiply, type Product, packed } from './matrix';
import { activeTrace, type Trace } from './replay';

const packIntegers = kernel('integer-product', 'packIntegers');
const integerProduct = kernel('integer-product', 'integerProduct');

const [BLOCK_ROWS, PANEL] = [8, 16];
/** Below this depth or width, rounding the rows costs about what the integers save. */
const [LEAST_DEPTH, LEAST_WIDTH] = [64, 32];
/** The share of its blocks of rows and panels of columns that a product must fill, for the same reason. */
const LEAST_FILL = 0.7;
/** What the integer kernel has room for. */
const MOST_DEPTH = 512;

type Rows = Omit<MatrixView, 'column'>;

export interface WeightedProduct extends Omit<Product, 'accumulate'> {
  a: Rows;
  b: Rows & { tensor: tf.Tensor };
}

/** Only on x64: arm64 takes four instructions for a product of integer pairs, and two for the same work in floats. */
function integersAreFaster({ m, n, k }: WeightedProduct): boolean {
  const padded = BLOCK_ROWS * Math.ceil(m / BLOCK_ROWS) * PANEL * Math.ceil(n / PANEL);
  const fillsItsBlocks = m * n >= LEAST_FILL * padded;
  return process.arch === 'x64' && fillsItsBlocks && n >= LEAST_WIDTH && k >= LEAST_DEPTH && k <= MOST_DEPTH;
}

function multiplyIntegers(product: WeightedProduct, trace: Trace): void {
  const { m, n, k, a, b, c, bias, skipZeros } = product;
  const integers = trace.operation([b.tensor], () => {
    // Each panel has the steps of its columns, and seven factors of 8 columns and k / 4 pairs.
    const panels = allocate([Math.ceil(n / PANEL), PANEL + 7 * 8 * Math.ceil(k / 4)]);
    packIntegers(k, n, address(b.tensor, b.offset), b.row, panels);
    return panels;
  });
  const floats = skipZeros ? packed(b, k, n) : undefined;
  const [from, to] = [a, c].map(({ tensor, offset }) => address(tensor, offset));
  countFlops(2 * m * n * k);
  integerProduct(m, n, k, from, a.row, integers, floats, to, c.row, bias, flagsOf(product));
}

export function multiplyByWeights(product: WeightedProduct): void {
  const { n, k, a, b } = product;
  const trace = activeTrace();
  if (!trace) multiply(product);
  else if (trace.mayRound(a.tensor, b.tensor) && integersAreFaster(product)) multiplyIntegers(product, trace);
  else multiply({ ...product, b: packed(b, k, n) });
}
