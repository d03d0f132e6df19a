// A quicker `withNeighbours` for the usual graph, a grid on which each electrode hears the eight around it.
import * as tf from '@tensorflow/tfjs-core';
import { range } from '../../base/arrays';
import type { Edge, Layout } from '../../signal/graph-types';
import { allocate, allocateZeros, kernel } from '../kernel';

const withGridNeighbours = kernel('grid-neighbours', 'withGridNeighbours');

/** How many features the kernel takes at a time. It needs at least as many. */
export const GRID_STRIP = 16;
const NONE = -1;

/** [rows, columns + 1, 4], as assembly/grid-neighbours.ts says, if the edges are exactly those of the layout's grid. */
export function gridSweeps(nodes: number, edges: readonly Edge[], layout: Layout): tf.Tensor | undefined {
  const { rows, columns, cells } = layout;
  const placed = cells.filter((node) => node !== NONE).sort((a, b) => a - b);
  if (cells.length !== rows * columns || placed.join() !== range(nodes).join()) return undefined;
  const nodeAt = (row: number, column: number): number =>
    row >= 0 && row < rows && column >= 0 && column < columns ? cells[row * columns + column] : NONE;
  const columnAt = (row: number, column: number): number[] => [-1, 0, 1].map((down) => nodeAt(row + down, column));

  const sweeps = new Int32Array(rows * (columns + 1) * 4);
  const shares = new Float32Array(sweeps.buffer);
  const unmatched = new Set(edges.map(({ source, target }) => target * nodes + source));
  let matched = 0;
  for (let step = 0; step < rows * (columns + 1); step++) {
    const [row, column] = [Math.floor(step / (columns + 1)), step % (columns + 1)];
    sweeps.set(columnAt(row, column), 4 * step);
    const target = nodeAt(row, column);
    if (target === NONE) continue;
    const around = [-1, 0, 1].flatMap((across) => columnAt(row, column + across));
    const sources = around.filter((node) => node !== NONE && node !== target);
    if (!sources.every((source) => unmatched.delete(target * nodes + source))) return undefined;
    matched += sources.length;
    shares[4 * step + 3] = 1 / Math.max(sources.length, 1);
  }
  return matched === edges.length ? tf.tensor(sweeps, [rows, columns + 1, 4], 'int32') : undefined;
}

/** For the tuned form: fills `output` [batch, nodes, 2 features]. */
export function sweepGrid(sweeps: tf.Tensor, x: tf.Tensor, output: tf.Tensor): void {
  const [rows, steps] = sweeps.shape as number[];
  const row = x.shape.slice(2);
  withGridNeighbours(
    ...x.shape,
    rows,
    steps,
    sweeps,
    allocateZeros(row),
    allocate(row),
    allocate([steps, 6]),
    x,
    output,
  );
}
