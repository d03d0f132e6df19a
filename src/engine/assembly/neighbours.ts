// Sparse message passing. Rows are written in order, so a store may run into the next.
import { at, keepFirst, madd, sumLanes } from '../../numeric/assembly/lib/simd';

/**
 * A table lists the edges of each node: [nodes + 1] starts, then for each edge the other node, the edge's index,
 * and its share (1 / the target's in-degree).
 */
const ENTRY_BYTES: usize = 12;

// @inline
function firstEntry(table: usize, nodes: i32, node: i32): usize {
  return at(table, nodes + 1) + ENTRY_BYTES * load<usize>(at(table, node));
}

// @inline
function startOf(own: usize, offset: usize): v128 {
  return own ? v128.load(own + offset) : f32x4.splat(0);
}

/** 16 features of `gather`, or 32 if `wide`, which is known when this is compiled. */
// @inline
function gatherStrip(
  wide: bool,
  first: usize,
  last: usize,
  x: usize,
  stride: usize,
  edgeWeights: usize,
  own: usize,
  to: usize,
): void {
  let sum0 = startOf(own, 0);
  let sum1 = startOf(own, 16);
  let sum2 = startOf(own, 32);
  let sum3 = startOf(own, 48);
  let sum4 = wide ? startOf(own, 64) : sum0;
  let sum5 = wide ? startOf(own, 80) : sum0;
  let sum6 = wide ? startOf(own, 96) : sum0;
  let sum7 = wide ? startOf(own, 112) : sum0;
  for (let entry = first; entry < last; entry += ENTRY_BYTES) {
    const from = x + stride * load<usize>(entry);
    let share = v128.load32_splat(entry, 8);
    if (edgeWeights) share = f32x4.mul(share, v128.load32_splat(at(edgeWeights, load<i32>(entry, 4))));
    sum0 = madd(share, v128.load(from), sum0);
    sum1 = madd(share, v128.load(from, 16), sum1);
    sum2 = madd(share, v128.load(from, 32), sum2);
    sum3 = madd(share, v128.load(from, 48), sum3);
    if (wide) {
      sum4 = madd(share, v128.load(from, 64), sum4);
      sum5 = madd(share, v128.load(from, 80), sum5);
      sum6 = madd(share, v128.load(from, 96), sum6);
      sum7 = madd(share, v128.load(from, 112), sum7);
    }
  }
  v128.store(to, sum0);
  v128.store(to, sum1, 16);
  v128.store(to, sum2, 32);
  v128.store(to, sum3, 48);
  if (wide) {
    v128.store(to, sum4, 64);
    v128.store(to, sum5, 80);
    v128.store(to, sum6, 96);
    v128.store(to, sum7, 112);
  }
}

/** to[features] = the weighted sum of the listed rows of x, plus `own` unless that is 0. `stride` is in bytes. */
// @inline
function gather(
  first: usize,
  last: usize,
  x: usize,
  stride: usize,
  features: i32,
  edgeWeights: usize,
  own: usize,
  to: usize,
): void {
  const end = at(0, features);
  let j: usize = 0;
  for (; j + 64 < end; j += 128) gatherStrip(true, first, last, x + j, stride, edgeWeights, own ? own + j : 0, to + j);
  if (j < end) gatherStrip(false, first, last, x + j, stride, edgeWeights, own ? own + j : 0, to + j);
}

/** x[batch, nodes, features] to y[batch, nodes, 2 features]. `edgeWeights` is [batch, edges], or 0. */
export function withNeighbours(
  batch: i32,
  nodes: i32,
  edges: i32,
  features: i32,
  incoming: usize,
  edgeWeights: usize,
  x: usize,
  y: usize,
): void {
  const stride = at(0, features);
  for (let window = 0; window < batch; window++) {
    const from = at(x, window * nodes * features);
    const weights = edgeWeights ? at(edgeWeights, window * edges) : 0;
    for (let node = 0; node < nodes; node++) {
      const to = at(y, (window * nodes + node) * 2 * features);
      const first = firstEntry(incoming, nodes, node);
      const last = firstEntry(incoming, nodes, node + 1);
      // Written twice, so that the usual case has no test in its loop.
      if (weights) gather(first, last, from, stride, features, weights, 0, to);
      else gather(first, last, from, stride, features, 0, 0, to);
      memory.copy(to + stride, at(from, node * features), stride);
    }
  }
}

export function nodeGradient(
  batch: i32,
  nodes: i32,
  edges: i32,
  features: i32,
  outgoing: usize,
  edgeWeights: usize,
  dy: usize,
  dx: usize,
): void {
  for (let window = 0; window < batch; window++) {
    const from = at(dy, window * nodes * 2 * features);
    const weights = edgeWeights ? at(edgeWeights, window * edges) : 0;
    for (let node = 0; node < nodes; node++) {
      const own = at(from, (2 * node + 1) * features);
      const to = at(dx, (window * nodes + node) * features);
      gather(
        firstEntry(outgoing, nodes, node),
        firstEntry(outgoing, nodes, node + 1),
        from,
        at(0, 2 * features),
        features,
        weights,
        own,
        to,
      );
    }
  }
}

// @inline
function dot(count: i32, a: usize, b: usize): f32 {
  let even = f32x4.splat(0);
  let odd = even;
  let i = 0;
  for (; i + 8 <= count; i += 8) {
    even = madd(v128.load(at(a, i)), v128.load(at(b, i)), even);
    odd = madd(v128.load(at(a, i), 16), v128.load(at(b, i), 16), odd);
  }
  for (; i < count; i += 4)
    even = f32x4.add(even, keepFirst(f32x4.mul(v128.load(at(a, i)), v128.load(at(b, i))), count - i));
  return sumLanes(f32x4.add(even, odd));
}

export function edgeGradient(
  batch: i32,
  nodes: i32,
  edges: i32,
  features: i32,
  incoming: usize,
  x: usize,
  dy: usize,
  dWeights: usize,
): void {
  for (let window = 0; window < batch; window++) {
    for (let node = 0; node < nodes; node++) {
      const slope = at(dy, (window * nodes + node) * 2 * features);
      const last = firstEntry(incoming, nodes, node + 1);
      for (let entry = firstEntry(incoming, nodes, node); entry < last; entry += ENTRY_BYTES) {
        const message = at(x, (window * nodes + load<i32>(entry)) * features);
        store<f32>(
          at(dWeights, window * edges + load<i32>(entry, 4)),
          load<f32>(entry, 8) * dot(features, message, slope),
        );
      }
    }
  }
}
