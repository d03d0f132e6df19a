// The graph of one window, from the strongest correlations between its channels.
import { gemm } from '../../numeric/assembly/lib/gemm';
import { at, keepFirst, madd, storeFirst, sumLanes } from '../../numeric/assembly/lib/simd';

/** The correlations are symmetric, so each band of columns is multiplied only from its own row down. */
const BAND: i32 = 16;

/** Gives a channel mean 0 and length 1. Sums are taken around its first sample, so that a flat one is exactly 0. */
function normaliseChannel(samples: i32, x: usize, y: usize): void {
  const origin = v128.load32_splat(x);
  const last = at(0, (samples - 1) & -4);
  const inLast = ((samples - 1) & 3) + 1;
  let sum = keepFirst(f32x4.sub(v128.load(x + last), origin), inLast);
  for (let i: usize = 0; i < last; i += 16) sum = f32x4.add(sum, f32x4.sub(v128.load(x + i), origin));
  const mean = f32x4.add(origin, f32x4.splat(sumLanes(sum) / (samples as f32)));
  let centred = keepFirst(f32x4.sub(v128.load(x + last), mean), inLast);
  let squares = f32x4.mul(centred, centred);
  for (let i: usize = 0; i < last; i += 16) {
    centred = f32x4.sub(v128.load(x + i), mean);
    squares = madd(centred, centred, squares);
  }
  const scale = f32x4.splat(1 / sqrt<f32>(max<f32>(sumLanes(squares), 1e-24)));
  for (let i: usize = 0; i <= last; i += 16) v128.store(y + i, f32x4.mul(f32x4.sub(v128.load(x + i), mean), scale));
}

/** The k-th largest of a row that has no negative value. `best` is [k], for work. */
function kthLargest(count: i32, k: i32, row: usize, best: usize): f32 {
  memory.fill(best, 0, at(0, k));
  let weakest: f32 = 0;
  for (let i = 0; i < count; i++) {
    const value = load<f32>(at(row, i));
    if (!(value > weakest)) continue;
    let place = at(best, k - 1);
    for (; place > best && load<f32>(place - 4) < value; place -= 4) store<f32>(place, load<f32>(place - 4));
    store<f32>(place, value);
    weakest = load<f32>(at(best, k - 1));
  }
  return weakest;
}

/** Zeroes the edges that neither end wants, adds the loop, and gives 1 / the root of the degree. */
function keepStrongest(nodes: i32, node: i32, weakest: usize, row: usize): f32 {
  const own = v128.load32_splat(at(weakest, node));
  let degree = f32x4.splat(0);
  for (let j = 0; j < nodes; j += 4) {
    const strength = v128.load(at(row, j));
    const unwanted = keepFirst(f32x4.lt(strength, f32x4.pmin(own, v128.load(at(weakest, j)))), nodes - j);
    v128.store(at(row, j), v128.andnot(strength, unwanted));
    degree = f32x4.add(degree, keepFirst(v128.andnot(strength, unwanted), nodes - j));
  }
  store<f32>(at(row, node), 1);
  return 1 / sqrt<f32>(sumLanes(degree) + 1);
}

/** x is [nodes, samples] and `graph` [nodes, nodes]. For work, `series` is [nodes, pitch] and the other two [nodes]. */
export function correlationGraph(
  nodes: i32,
  samples: i32,
  neighbours: i32,
  pitch: i32,
  x: usize,
  series: usize,
  weakest: usize,
  scales: usize,
  graph: usize,
): void {
  for (let node = 0; node < nodes; node++) normaliseChannel(samples, at(x, node * samples), at(series, node * pitch));
  for (let first = 0; first < nodes; first += BAND) {
    const rows = at(series, first * pitch);
    const corner = at(graph, first * nodes + first);
    gemm(nodes - first, min(BAND, nodes - first), samples, rows, pitch, 1, rows, 1, pitch, corner, nodes, 0, 0);
  }
  for (let i = 0; i < nodes; i++) {
    for (let j = 0; j < i; j++) {
      const strength = abs<f32>(load<f32>(at(graph, i * nodes + j)));
      store<f32>(at(graph, i * nodes + j), strength);
      store<f32>(at(graph, j * nodes + i), strength);
    }
    store<f32>(at(graph, i * nodes + i), 0);
  }
  for (let i = 0; i < nodes; i++)
    store<f32>(at(weakest, i), kthLargest(nodes, neighbours, at(graph, i * nodes), scales));
  for (let i = 0; i < nodes; i++) store<f32>(at(scales, i), keepStrongest(nodes, i, weakest, at(graph, i * nodes)));
  for (let i = 0; i < nodes; i++) {
    const own = v128.load32_splat(at(scales, i));
    for (let j = 0, to = at(graph, i * nodes); j < nodes; j += 4, to += 16) {
      storeFirst(to, f32x4.mul(v128.load(to), f32x4.mul(own, v128.load(at(scales, j)))), nodes - j);
    }
  }
}
