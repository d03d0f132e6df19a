// Linear maps on strips. A strip is eight consecutive time steps of one feature, so no lane ever needs another.
// Nodes are [count, features, 8] and are written in order, so a store may run three strips into the next.
import { at, madd } from '../../../numeric/assembly/lib/simd';

export const STRIP: i32 = 8;
export const STRIP_BYTES: usize = 32;

// @inline
function storeFour(to: usize, a: v128, b: v128, c: v128, d: v128): void {
  v128.store(to, a);
  v128.store(to, b, 16);
  v128.store(to, c, 32);
  v128.store(to, d, 48);
}

/** y[node, o] = bias[o] + the sum of weights[i, o] x[node, i]. `xNode` and `xInput` are strides in bytes. */
export function mixStrips(
  count: i32,
  inputs: i32,
  outputs: i32,
  x: usize,
  xNode: usize,
  xInput: usize,
  weights: usize,
  bias: usize,
  y: usize,
): void {
  const row = at(0, outputs);
  const span = (inputs as usize) * xInput;
  for (let node = 0, first = x, to = y; node < count; node++, first += xNode, to += 8 * row) {
    for (let j: usize = 0; j < row; j += 16) {
      let early0 = v128.load32_splat(bias + j);
      let early1 = v128.load32_splat(bias + j, 4);
      let early2 = v128.load32_splat(bias + j, 8);
      let early3 = v128.load32_splat(bias + j, 12);
      let late0 = early0;
      let late1 = early1;
      let late2 = early2;
      let late3 = early3;
      let from = first;
      let factors = weights + j;
      const end = first + span;
      do {
        const early = v128.load(from);
        const late = v128.load(from, 16);
        let factor = v128.load32_splat(factors);
        early0 = madd(factor, early, early0);
        late0 = madd(factor, late, late0);
        factor = v128.load32_splat(factors, 4);
        early1 = madd(factor, early, early1);
        late1 = madd(factor, late, late1);
        factor = v128.load32_splat(factors, 8);
        early2 = madd(factor, early, early2);
        late2 = madd(factor, late, late2);
        factor = v128.load32_splat(factors, 12);
        early3 = madd(factor, early, early3);
        late3 = madd(factor, late, late3);
        factors += row;
        from += xInput;
      } while (from !== end);
      storeFour(to + 8 * j, early0, late0, early1, late1);
      storeFour(to + 8 * j + 64, early2, late2, early3, late3);
    }
  }
}

// @inline
function addFour(to: usize, a: v128, b: v128, c: v128, d: v128): void {
  const ab = f32x4.add(v128.shuffle<f32>(a, b, 0, 4, 1, 5), v128.shuffle<f32>(a, b, 2, 6, 3, 7));
  const cd = f32x4.add(v128.shuffle<f32>(c, d, 0, 4, 1, 5), v128.shuffle<f32>(c, d, 2, 6, 3, 7));
  const sums = f32x4.add(v128.shuffle<f64>(ab, cd, 0, 2), v128.shuffle<f64>(ab, cd, 1, 3));
  v128.store(to, f32x4.add(v128.load(to), sums));
}

/**
 * Adds the gradient of `mixStrips`' weights and bias to `sums`, which is [inputs + 1, outputs rounded up to 4].
 * Its last row is the bias's.
 */
export function mixStripsGradient(
  count: i32,
  inputs: i32,
  outputs: i32,
  x: usize,
  xNode: usize,
  xInput: usize,
  dy: usize,
  sums: usize,
): void {
  const row = at(0, (outputs + 3) & -4);
  const dyNode = at(0, outputs * STRIP);
  const zero = f32x4.splat(0);
  for (let j: usize = 0; j < row; j += 16) {
    const end = dy + 8 * j + (count as usize) * dyNode;
    for (let i = 0; i < inputs; i += 2) {
      let upper0 = zero;
      let upper1 = zero;
      let upper2 = zero;
      let upper3 = zero;
      let lower0 = zero;
      let lower1 = zero;
      let lower2 = zero;
      let lower3 = zero;
      for (let half: usize = 0; half < STRIP_BYTES; half += 16) {
        let from = x + (i as usize) * xInput + half;
        let slopes = dy + 8 * j + half;
        do {
          const upper = v128.load(from);
          const lower = v128.load(from + xInput);
          let slope = v128.load(slopes);
          upper0 = madd(upper, slope, upper0);
          lower0 = madd(lower, slope, lower0);
          slope = v128.load(slopes, 32);
          upper1 = madd(upper, slope, upper1);
          lower1 = madd(lower, slope, lower1);
          slope = v128.load(slopes, 64);
          upper2 = madd(upper, slope, upper2);
          lower2 = madd(lower, slope, lower2);
          slope = v128.load(slopes, 96);
          upper3 = madd(upper, slope, upper3);
          lower3 = madd(lower, slope, lower3);
          from += xNode;
          slopes += dyNode;
        } while (slopes < end);
      }
      addFour(sums + (i as usize) * row + j, upper0, upper1, upper2, upper3);
      if (i + 1 < inputs) addFour(sums + ((i + 1) as usize) * row + j, lower0, lower1, lower2, lower3);
    }
    let bias0 = zero;
    let bias1 = zero;
    let bias2 = zero;
    let bias3 = zero;
    for (let slopes = dy + 8 * j; slopes < end; slopes += dyNode) {
      bias0 = f32x4.add(bias0, stripSum(slopes));
      bias1 = f32x4.add(bias1, stripSum(slopes + 32));
      bias2 = f32x4.add(bias2, stripSum(slopes + 64));
      bias3 = f32x4.add(bias3, stripSum(slopes + 96));
    }
    addFour(sums + (inputs as usize) * row + j, bias0, bias1, bias2, bias3);
  }
}

// @inline
function stripSum(strip: usize): v128 {
  return f32x4.add(v128.load(strip), v128.load(strip, 16));
}

/** Lists a matrix's entries for `spreadStrips`: where each row's list starts, then pairs of byte offset and weight. */
export function listEdges(nodes: i32, features: i32, graph: usize, edges: usize): void {
  let next = at(edges, nodes + 1);
  for (let target = 0, entry = graph; target < nodes; target++) {
    store<usize>(at(edges, target), next);
    for (let source = 0; source < nodes; source++, entry += 4) {
      if (load<i32>(entry) === 0) continue;
      store<usize>(next, at(0, source * features * STRIP));
      store<f32>(next, load<f32>(entry), 4);
      next += 8;
    }
  }
  store<usize>(at(edges, nodes), next);
}

/** y = the graph's rows from `first` on, times x. */
export function spreadStrips(first: i32, count: i32, features: i32, edges: usize, x: usize, y: usize): void {
  const nodeBytes = at(0, features * STRIP);
  const zero = f32x4.splat(0);
  for (let node = first, to = y; node < first + count; node++, to += nodeBytes) {
    const start = load<usize>(at(edges, node));
    const end = load<usize>(at(edges, node), 4);
    for (let j: usize = 0; j < nodeBytes; j += 128) {
      let sum0 = zero;
      let sum1 = zero;
      let sum2 = zero;
      let sum3 = zero;
      let sum4 = zero;
      let sum5 = zero;
      let sum6 = zero;
      let sum7 = zero;
      for (let edge = start; edge < end; edge += 8) {
        const from = x + j + load<usize>(edge);
        const weight = v128.load32_splat(edge, 4);
        sum0 = madd(weight, v128.load(from), sum0);
        sum1 = madd(weight, v128.load(from, 16), sum1);
        sum2 = madd(weight, v128.load(from, 32), sum2);
        sum3 = madd(weight, v128.load(from, 48), sum3);
        sum4 = madd(weight, v128.load(from, 64), sum4);
        sum5 = madd(weight, v128.load(from, 80), sum5);
        sum6 = madd(weight, v128.load(from, 96), sum6);
        sum7 = madd(weight, v128.load(from, 112), sum7);
      }
      storeFour(to + j, sum0, sum1, sum2, sum3);
      storeFour(to + j + 64, sum4, sum5, sum6, sum7);
    }
  }
}
