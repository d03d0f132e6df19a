// A graph [nodes, nodes] learned from each frame [nodes, width] of features, and the loss that keeps it smooth.
// The scores w . |x_m - x_n| are symmetric, so each pair is visited once, and no difference is ever stored.
import { gemm } from '../../numeric/assembly/lib/gemm';
import { at, dot, madd, storeFirst } from '../../numeric/assembly/lib/simd';
import { loaded } from './lib/loaded';
import {
  blend,
  mirror,
  scaled,
  softmaxRows,
  softmaxRowsGradient,
  symmetricProduct,
  symmetrise,
  total,
} from './lib/square';
import { transpose } from './matrix';

/** The gradient works on this many features at a time. */
const STRIP: i32 = 16;
const SIGN_BIT = loaded(reinterpret<f32>(1 << 31));

/** For nodes `m` and `m + 1`, w . max(x_m, x_n) with every n from m on. `columns` is the frame's transpose. */
function weightedMaxima(nodes: i32, width: i32, m: i32, x: usize, columns: usize, w: usize, y: usize): void {
  const next = min(m + 1, nodes - 1);
  const upper = at(x, m * width);
  const lower = at(x, next * width);
  for (let n = m & -4; n < nodes; n += 12) {
    let upper0 = f32x4.splat(0);
    let upper1 = upper0;
    let upper2 = upper0;
    let lower0 = upper0;
    let lower1 = upper0;
    let lower2 = upper0;
    for (let f: usize = 0, others = at(columns, n); f < at(0, width); f += 4, others = at(others, nodes)) {
      const weight = v128.load32_splat(w + f);
      const a = v128.load32_splat(upper + f);
      const b = v128.load32_splat(lower + f);
      let other = v128.load(others);
      upper0 = madd(f32x4.pmax(a, other), weight, upper0);
      lower0 = madd(f32x4.pmax(b, other), weight, lower0);
      other = v128.load(others, 16);
      upper1 = madd(f32x4.pmax(a, other), weight, upper1);
      lower1 = madd(f32x4.pmax(b, other), weight, lower1);
      other = v128.load(others, 32);
      upper2 = madd(f32x4.pmax(a, other), weight, upper2);
      lower2 = madd(f32x4.pmax(b, other), weight, lower2);
    }
    storeThree(at(y, m * nodes + n), upper0, upper1, upper2, nodes - n);
    storeThree(at(y, next * nodes + n), lower0, lower1, lower2, nodes - n);
  }
}

// @inline
function storeThree(to: usize, first: v128, second: v128, third: v128, count: i32): void {
  storeFirst(to, first, count);
  storeFirst(to + 16, second, count - 4);
  storeFirst(to + 32, third, count - 8);
}

/** y_mn becomes gain (y_mm + y_nn - 2 y_mn). `diagonal` is [nodes] to work in. */
function gapsOf(nodes: i32, y: usize, gain: f32, diagonal: usize): void {
  for (let m = 0; m < nodes; m++) store<f32>(at(diagonal, m), gain * load<f32>(at(y, m * nodes + m)));
  const twice = f32x4.splat(-2 * gain);
  for (let m = 0; m < nodes; m++) {
    const own = v128.load32_splat(at(diagonal, m));
    for (let n = 0, to = at(y, m * nodes); n < nodes; n += 4, to += 16) {
      storeFirst(to, madd(v128.load(to), twice, f32x4.add(own, v128.load(at(diagonal, n)))), nodes - n);
    }
  }
}

/** `work` is [width, nodes]. */
export function learnedGraph(frames: i32, nodes: i32, width: i32, x: usize, w: usize, work: usize, y: usize): void {
  for (let frame = 0; frame < frames; frame++) {
    const features = at(x, frame * nodes * width);
    const graph = at(y, frame * nodes * nodes);
    transpose(1, nodes, width, features, work);
    // |a - b| = 2 max(a, b) - a - b, which leaves two instructions for each pair and feature.
    for (let m = 0; m < nodes; m += 2) weightedMaxima(nodes, width, m, features, work, w, graph);
    mirror(nodes, graph);
    gapsOf(nodes, graph, -1, work);
    softmaxRows(nodes, graph, 0);
  }
}

/** Gives the pair's `slope` the sign of own - other, takes it from the other's sum, and returns it. */
// @inline
function pull(slope: v128, own: v128, other: usize, sum: usize): v128 {
  const signed = v128.xor(v128.and(f32x4.sub(own, v128.load(other)), SIGN_BIT), slope);
  v128.store(sum, f32x4.sub(v128.load(sum), signed));
  return signed;
}

/** For one strip of features, sums[m] += slopes[m, n] sign(x_m - x_n) for every n after m, and the reverse. */
function pullRow(nodes: i32, width: i32, m: i32, x: usize, slopes: usize, sums: usize): void {
  let other = at(x, m * width);
  let sum = at(sums, m * STRIP);
  const own0 = v128.load(other);
  const own1 = v128.load(other, 16);
  const own2 = v128.load(other, 32);
  const own3 = v128.load(other, 48);
  let sum0 = v128.load(sum);
  let sum1 = v128.load(sum, 16);
  let sum2 = v128.load(sum, 32);
  let sum3 = v128.load(sum, 48);
  for (let next = at(slopes, m * nodes + m + 1); next < at(slopes, (m + 1) * nodes); next += 4) {
    const slope = v128.load32_splat(next);
    other = at(other, width);
    sum = at(sum, STRIP);
    sum0 = f32x4.add(sum0, pull(slope, own0, other, sum));
    sum1 = f32x4.add(sum1, pull(slope, own1, other + 16, sum + 16));
    sum2 = f32x4.add(sum2, pull(slope, own2, other + 32, sum + 32));
    sum3 = f32x4.add(sum3, pull(slope, own3, other + 48, sum + 48));
  }
  sum = at(sums, m * STRIP);
  v128.store(sum, sum0);
  v128.store(sum, sum1, 16);
  v128.store(sum, sum2, 32);
  v128.store(sum, sum3, 48);
}

/** A node's score with itself is 0, so the ReLU passed those scores whose share is above the node's own. */
function maskByRelu(nodes: i32, graph: usize, slopes: usize): void {
  for (let m = 0; m < nodes; m++) {
    const own = v128.load32_splat(at(graph, m * nodes + m));
    for (let i = m * nodes, end = i + nodes; i < end; i += 4) {
      storeFirst(at(slopes, i), v128.and(v128.load(at(slopes, i)), f32x4.gt(v128.load(at(graph, i)), own)), end - i);
    }
  }
}

/** Adds to `dw`. `work` is [2 nodes + 16, nodes]. */
export function learnedGraphGradient(
  frames: i32,
  nodes: i32,
  width: i32,
  x: usize,
  w: usize,
  y: usize,
  dy: usize,
  work: usize,
  dx: usize,
  dw: usize,
): void {
  const area = nodes * nodes;
  const pairSlopes = at(work, area);
  const sums = at(work, 2 * area);
  for (let frame = 0; frame < frames; frame++) {
    softmaxRowsGradient(nodes, at(y, frame * area), at(dy, frame * area), work);
    maskByRelu(nodes, at(y, frame * area), work);
    symmetrise(nodes, work, 1, pairSlopes);
    for (let strip = 0; strip < width; strip += STRIP) {
      memory.fill(sums, 0, at(0, nodes * STRIP));
      for (let m = 0; m < nodes; m++) pullRow(nodes, width, m, at(x, frame * nodes * width + strip), pairSlopes, sums);
      // |d| is d sign(d), so the same sums give both gradients.
      for (let f = strip; f < min(strip + STRIP, width); f += 4) {
        let slope = v128.load(at(dw, f));
        for (let m = 0; m < nodes; m++) {
          const i = (frame * nodes + m) * width + f;
          const sum = v128.load(at(sums, m * STRIP + f - strip));
          slope = madd(sum, v128.load(at(x, i)), slope);
          storeFirst(at(dx, i), f32x4.mul(sum, v128.load(at(w, f))), width - f);
        }
        storeFirst(at(dw, f), slope, width - f);
      }
    }
  }
}

/**
 * With W = A + A^T and D its degrees, the sum of A_mn |x_m - x_n|^2 is x . (D - W) x. `pulls` receives (D - W) x,
 * which is half of its gradient. `work` is [nodes, nodes].
 */
export function graphLoss(
  frames: i32,
  nodes: i32,
  width: i32,
  x: usize,
  graphs: usize,
  gain: f32,
  work: usize,
  pulls: usize,
  loss: usize,
): void {
  let sum: f64 = 0;
  for (let frame = 0; frame < frames; frame++) {
    const graph = at(graphs, frame * nodes * nodes);
    const features = at(x, frame * nodes * width);
    const pulled = at(pulls, frame * nodes * width);
    symmetrise(nodes, graph, -1, work);
    for (let m = 0; m < nodes; m++) {
      const diagonal = at(work, m * nodes + m);
      store<f32>(diagonal, load<f32>(diagonal) - total(nodes, at(work, m * nodes)));
    }
    gemm(nodes, width, nodes, work, nodes, 1, features, width, 1, pulled, width, 0, 0);
    sum += dot(nodes * width, features, pulled) + dot(nodes * nodes, graph, graph);
  }
  store<f32>(loss, gain * (sum as f32));
}

/** `work` is [nodes]. */
export function graphLossGradient(
  frames: i32,
  nodes: i32,
  width: i32,
  x: usize,
  graphs: usize,
  gain: f32,
  pulls: usize,
  dLoss: usize,
  work: usize,
  dx: usize,
  dGraphs: usize,
): void {
  const slope = gain * load<f32>(dLoss);
  scaled(frames * nodes * width, pulls, 2 * slope, dx);
  for (let frame = 0; frame < frames; frame++) {
    const features = at(x, frame * nodes * width);
    const gaps = at(dGraphs, frame * nodes * nodes);
    // |x_m - x_n|^2 = x_m . x_m + x_n . x_n - 2 x_m . x_n
    symmetricProduct(nodes, width, features, features, 1, width, gaps);
    gapsOf(nodes, gaps, 1, work);
    blend(nodes * nodes, at(graphs, frame * nodes * nodes), 2 * slope, gaps, slope);
  }
}
