// Chebyshev polynomials T_1 to T_degree of a graph's scaled Laplacian, and the features that they spread.
import { gemm } from '../../numeric/assembly/lib/gemm';
import { at, dot, madd, storeFirst } from '../../numeric/assembly/lib/simd';
import { ACCUMULATE } from '../../numeric/assembly/lib/tiles';
import { blend, scaled, symmetricProduct, symmetrise, total } from './lib/square';

/** With the largest eigenvalue taken as 2, T_1 = -S W S, where W is symmetric and S holds its degrees^-1/2. */
function laplacian(nodes: i32, graph: usize, scales: usize, y: usize): void {
  symmetrise(nodes, graph, 0.5, y);
  for (let m = 0; m < nodes; m++) store<f32>(at(scales, m), 1 / sqrt<f32>(total(nodes, at(y, m * nodes))));
  for (let m = 0; m < nodes; m++) {
    const own = f32x4.neg(v128.load32_splat(at(scales, m)));
    for (let n = 0, to = at(y, m * nodes); n < nodes; n += 4, to += 16) {
      storeFirst(to, f32x4.mul(v128.load(to), f32x4.mul(own, v128.load(at(scales, n)))), nodes - n);
    }
  }
}

/** `terms` is [frames, degree, nodes, nodes], and `scales` [frames, nodes]. */
export function chebyshevTerms(frames: i32, nodes: i32, degree: i32, graphs: usize, scales: usize, terms: usize): void {
  const area = nodes * nodes;
  for (let frame = 0; frame < frames; frame++) {
    const first = at(terms, frame * degree * area);
    laplacian(nodes, at(graphs, frame * area), at(scales, frame * nodes), first);
    for (let k = 1; k < degree; k++) {
      const term = at(first, k * area);
      symmetricProduct(nodes, nodes, first, at(first, (k - 1) * area), nodes, 1, term);
      if (k > 1) blend(area, at(first, (k - 2) * area), -1, term, 2);
      else {
        scaled(area, term, 2, term);
        for (let i = 0; i < area; i += nodes + 1) store<f32>(at(term, i), load<f32>(at(term, i)) - 1);
      }
    }
  }
}

/** Turns the symmetric gradient of T_1 into that of the graph. `work` is [nodes]. */
function laplacianGradient(nodes: i32, first: usize, scales: usize, work: usize, slopes: usize): void {
  for (let m = 0; m < nodes; m++) {
    const scale = load<f32>(at(scales, m));
    store<f32>(at(work, m), -0.5 * scale * scale * dot(nodes, at(slopes, m * nodes), at(first, m * nodes)));
  }
  for (let m = 0; m < nodes; m++) {
    const scale = f32x4.neg(v128.load32_splat(at(scales, m)));
    const own = v128.load32_splat(at(work, m));
    for (let n = 0, to = at(slopes, m * nodes); n < nodes; n += 4, to += 16) {
      const byDegrees = f32x4.add(own, v128.load(at(work, n)));
      storeFirst(to, madd(v128.load(to), f32x4.mul(scale, v128.load(at(scales, n))), byDegrees), nodes - n);
    }
  }
}

/** Every term is symmetric, so only the symmetric part of a gradient counts. `work` is [degree, nodes, nodes]. */
export function chebyshevTermsGradient(
  frames: i32,
  nodes: i32,
  degree: i32,
  scales: usize,
  terms: usize,
  dTerms: usize,
  work: usize,
  dGraphs: usize,
): void {
  const area = nodes * nodes;
  for (let frame = 0; frame < frames; frame++) {
    const first = at(terms, frame * degree * area);
    const slopes = at(dGraphs, frame * area);
    memory.copy(work, at(dTerms, frame * degree * area), at(0, degree * area));
    for (let k = degree - 1; k > 0; k--) {
      // In T_2 both factors are T_1, which makes their two gradients one product.
      symmetrise(nodes, at(work, k * area), k === 1 ? 2 : 1, slopes);
      gemm(nodes, nodes, nodes, slopes, nodes, 1, at(first, (k - 1) * area), nodes, 1, work, nodes, 0, ACCUMULATE);
      if (k === 1) break;
      gemm(nodes, nodes, nodes, first, nodes, 1, slopes, nodes, 1, at(work, (k - 1) * area), nodes, 0, ACCUMULATE);
      blend(area, slopes, -0.5, at(work, (k - 2) * area), 1);
    }
    symmetrise(nodes, work, 0.5, slopes);
    laplacianGradient(nodes, first, at(scales, frame * nodes), work, slopes);
  }
}

/** `term` itself without attention, and otherwise their product, in `y`. */
function attended(area: i32, term: usize, attention: usize, y: usize): usize {
  if (!attention) return term;
  for (let i: usize = 0; i < at(0, area); i += 16) {
    v128.store(y + i, f32x4.mul(v128.load(term + i), v128.load(attention + i)));
  }
  return y;
}

/** T_0 is the identity, so it only scales each node by the attention to itself. */
function ownShare(nodes: i32, width: i32, attention: usize, x: usize, xRow: i32, y: usize, yRow: i32): void {
  for (let m = 0; m < nodes; m++) {
    scaled(width, at(x, m * xRow), attention ? load<f32>(at(attention, m * nodes + m)) : 1, at(y, m * yRow));
  }
}

/**
 * One window: y[context, nodes, (degree + 1) width]. `termStride` leads from one frame's terms to the next's, and is
 * 0 for a fixed graph. `attention` may be 0. `work` is [nodes, nodes].
 */
export function spread(
  context: i32,
  nodes: i32,
  width: i32,
  degree: i32,
  termStride: i32,
  x: usize,
  terms: usize,
  attention: usize,
  work: usize,
  y: usize,
): void {
  const area = nodes * nodes;
  const row = (degree + 1) * width;
  for (let frame = 0; frame < context; frame++) {
    ownShare(nodes, width, attention, at(x, frame * nodes * width), width, at(y, frame * nodes * row), row);
  }
  for (let k = 0, weights: usize = 0; k < degree; k++) {
    for (let frame = 0; frame < context; frame++) {
      if (frame === 0 || termStride)
        weights = attended(area, at(terms, frame * termStride + k * area), attention, work);
      const to = at(y, frame * nodes * row + (k + 1) * width);
      gemm(nodes, width, nodes, weights, nodes, 1, at(x, frame * nodes * width), width, 1, to, row, 0, 0);
    }
  }
}

/** sum += a b. */
function addProducts(count: i32, a: usize, b: usize, sum: usize): void {
  for (let i = 0; i < count; i += 4) {
    storeFirst(at(sum, i), madd(v128.load(at(a, i)), v128.load(at(b, i)), v128.load(at(sum, i))), count - i);
  }
}

/** Adds to `dAttention`. `dTerms` is 0 for a fixed graph. `work` is [nodes, nodes]. */
export function spreadGradient(
  context: i32,
  nodes: i32,
  width: i32,
  degree: i32,
  termStride: i32,
  x: usize,
  terms: usize,
  attention: usize,
  dy: usize,
  work: usize,
  dx: usize,
  dTerms: usize,
  dAttention: usize,
): void {
  const area = nodes * nodes;
  const row = (degree + 1) * width;
  for (let frame = 0; frame < context; frame++) {
    const features = at(x, frame * nodes * width);
    const slopes = at(dy, frame * nodes * row);
    const to = at(dx, frame * nodes * width);
    ownShare(nodes, width, attention, slopes, row, to, width);
    for (let m = 0; attention && m < nodes; m++) {
      const diagonal = at(dAttention, m * nodes + m);
      store<f32>(diagonal, load<f32>(diagonal) + dot(width, at(slopes, m * row), at(features, m * width)));
    }
    for (let k = 0; k < degree; k++) {
      const offset = frame * termStride + k * area;
      const slope = at(slopes, (k + 1) * width);
      const weights = attended(area, at(terms, offset), attention, work);
      gemm(nodes, width, nodes, weights, 1, nodes, slope, row, 1, to, width, 0, ACCUMULATE);
      if (!attention && !dTerms) continue;
      const dWeights = dTerms ? at(dTerms, offset) : work;
      gemm(nodes, nodes, width, slope, row, 1, features, 1, width, dWeights, nodes, 0, 0);
      if (attention) addProducts(area, dWeights, at(terms, offset), dAttention);
      if (dTerms) attended(area, dWeights, attention, dWeights);
    }
  }
}
