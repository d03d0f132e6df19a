// Message passing on a grid whose cells each hear the eight around them. A sweep along a row of the grid sums each
// column of three once, for all three cells that hear it, and so reads three nodes for each cell and not nine.
import { at } from '../../numeric/assembly/lib/simd';

/** A step of a sweep: the nodes above, in and below a cell, or -1 for none, and 1 / the cell's in-degree. */
const STEP_BYTES: usize = 16;
const STRIP: i32 = 16;

// @inline
function rowOr(nowhere: usize, x: usize, stride: usize, node: i32): usize {
  return node < 0 ? nowhere : x + stride * (node as usize);
}

/** 16 features of one row of the grid. The sweep's last step lies beyond the row's end. */
function sweepStrip(first: usize, last: usize, x: usize, stride: usize, zeros: usize, y: usize): void {
  // The sums of the last column, and of all that its cell has heard so far.
  let column0 = f32x4.splat(0);
  let column1 = column0;
  let column2 = column0;
  let column3 = column0;
  let heard0 = column0;
  let heard1 = column0;
  let heard2 = column0;
  let heard3 = column0;
  const sink = at(zeros, STRIP);
  let waiting = -1;
  let share = column0;
  for (let step = first; step < last; step += STEP_BYTES) {
    const node = load<i32>(step, 4);
    const above = rowOr(zeros, x, stride, load<i32>(step));
    const own = rowOr(zeros, x, stride, node);
    const below = rowOr(zeros, x, stride, load<i32>(step, 8));
    const means = rowOr(sink, y, 2 * stride, waiting);
    const copy = rowOr(sink, y + stride, 2 * stride, node);

    let ends = f32x4.add(v128.load(above), v128.load(below));
    let middle = v128.load(own);
    v128.store(copy, middle);
    let column = f32x4.add(ends, middle);
    v128.store(means, f32x4.mul(f32x4.add(heard0, column), share));
    heard0 = f32x4.add(column0, ends);
    column0 = column;

    ends = f32x4.add(v128.load(above, 16), v128.load(below, 16));
    middle = v128.load(own, 16);
    v128.store(copy, middle, 16);
    column = f32x4.add(ends, middle);
    v128.store(means, f32x4.mul(f32x4.add(heard1, column), share), 16);
    heard1 = f32x4.add(column1, ends);
    column1 = column;

    ends = f32x4.add(v128.load(above, 32), v128.load(below, 32));
    middle = v128.load(own, 32);
    v128.store(copy, middle, 32);
    column = f32x4.add(ends, middle);
    v128.store(means, f32x4.mul(f32x4.add(heard2, column), share), 32);
    heard2 = f32x4.add(column2, ends);
    column2 = column;

    ends = f32x4.add(v128.load(above, 48), v128.load(below, 48));
    middle = v128.load(own, 48);
    v128.store(copy, middle, 48);
    column = f32x4.add(ends, middle);
    v128.store(means, f32x4.mul(f32x4.add(heard3, column), share), 48);
    heard3 = f32x4.add(column3, ends);
    column3 = column;

    waiting = node;
    share = v128.load32_splat(step, 12);
  }
}

/**
 * As `withNeighbours` without edge weights, for at least 16 features. `sweeps` has [rows, steps] steps.
 * `zeros` is 16 zeros that an empty cell reads, and room for 16 floats that it writes.
 */
export function withGridNeighbours(
  batch: i32,
  nodes: i32,
  features: i32,
  rows: i32,
  steps: i32,
  sweeps: usize,
  zeros: usize,
  x: usize,
  y: usize,
): void {
  const sweepBytes = STEP_BYTES * (steps as usize);
  for (let start = 0; start < batch * nodes * features; start += nodes * features) {
    for (let row = 0, sweep = sweeps; row < rows; row++, sweep += sweepBytes) {
      for (let j = 0; j < features; j += STRIP) {
        // Rows are not written in order, so the last strip moves back and stays inside its row.
        const first = min(j, features - STRIP);
        sweepStrip(sweep, sweep + sweepBytes, at(x, start + first), at(0, features), zeros, at(y, 2 * start + first));
      }
    }
  }
}
