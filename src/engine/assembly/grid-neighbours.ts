// Message passing on a grid whose cells each hear the eight around them. A sweep along a row of the grid sums each
// column of three once, for all three cells that hear it, and so reads three nodes for each cell and not nine.
import { at } from '../../numeric/assembly/lib/simd';

/** A step of a sweep: the nodes above, in and below a cell, or -1 for none, and 1 / the cell's in-degree. */
const STEP_BYTES: usize = 16;
/** A step as addresses: the three nodes, where the cell before puts its mean, and this cell its copy; then the share. */
const PLACES_BYTES: usize = 24;
const STRIP: i32 = 16;

// @inline
function rowOr(nowhere: usize, x: usize, stride: usize, node: i32): usize {
  return node < 0 ? nowhere : x + stride * (node as usize);
}

/** Done once for all the strips of a sweep. The last step lies beyond the row's end. */
function findPlaces(
  steps: i32,
  sweep: usize,
  x: usize,
  stride: usize,
  y: usize,
  zeros: usize,
  sink: usize,
  places: usize,
): void {
  let waiting = -1;
  let share: f32 = 0;
  for (let i = 0, step = sweep, to = places; i < steps; i++, step += STEP_BYTES, to += PLACES_BYTES) {
    const node = load<i32>(step, 4);
    store<usize>(to, rowOr(zeros, x, stride, load<i32>(step)));
    store<usize>(to, rowOr(zeros, x, stride, node), 4);
    store<usize>(to, rowOr(zeros, x, stride, load<i32>(step, 8)), 8);
    store<usize>(to, rowOr(sink, y, 2 * stride, waiting), 12);
    store<usize>(to, rowOr(sink, y + stride, 2 * stride, node), 16);
    store<f32>(to, share, 20);
    waiting = node;
    share = load<f32>(step, 12);
  }
}

/** 16 features of one row of the grid, from the byte `offset` on. */
function sweepStrip(steps: i32, places: usize, offset: usize): void {
  // The sums of the last column, and of all that its cell has heard so far.
  let column0 = f32x4.splat(0);
  let column1 = column0;
  let column2 = column0;
  let column3 = column0;
  let heard0 = column0;
  let heard1 = column0;
  let heard2 = column0;
  let heard3 = column0;
  for (let step = places; step < places + PLACES_BYTES * (steps as usize); step += PLACES_BYTES) {
    const above = load<usize>(step) + offset;
    const own = load<usize>(step, 4) + offset;
    const below = load<usize>(step, 8) + offset;
    const means = load<usize>(step, 12) + offset;
    const copy = load<usize>(step, 16) + offset;
    const share = v128.load32_splat(step, 20);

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
  }
}

/**
 * As `withNeighbours` without edge weights, for at least 16 features. `sweeps` has [rows, steps] steps.
 * An empty cell reads `zeros` and writes to `sink`, both [features]. `places` is room for [steps, 6].
 */
export function withGridNeighbours(
  batch: i32,
  nodes: i32,
  features: i32,
  rows: i32,
  steps: i32,
  sweeps: usize,
  zeros: usize,
  sink: usize,
  places: usize,
  x: usize,
  y: usize,
): void {
  const sweepBytes = STEP_BYTES * (steps as usize);
  for (let start = 0; start < batch * nodes * features; start += nodes * features) {
    for (let row = 0, sweep = sweeps; row < rows; row++, sweep += sweepBytes) {
      findPlaces(steps, sweep, at(x, start), at(0, features), at(y, 2 * start), zeros, sink, places);
      // Rows are not written in order, so the last strip moves back and stays inside its row.
      for (let j = 0; j < features; j += STRIP) sweepStrip(steps, places, at(0, min(j, features - STRIP)));
    }
  }
}
