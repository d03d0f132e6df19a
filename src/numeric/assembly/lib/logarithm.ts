// The steps of ../../logarithm.ts, in float32. Matrices and vectors are padded with zeros to `pitch`, a multiple of 8.
import { at, dot, keepFirst, madd } from './simd';

/** A row whose squares sum to less needs no reflection. */
const NEGLIGIBLE: f32 = 1e-30;
/** Added to what decays, which would otherwise reach the slow subnormal numbers. */
const TINY: f32 = 1e-20;

// @inline
function get(array: usize, index: i32): f32 {
  return load<f32>(at(array, index));
}

/** to = xGain x + yGain y in the first `count` floats, and 0 from there to `pitch`. */
function blend(count: i32, pitch: i32, x: usize, xGain: f32, y: usize, yGain: f32, to: usize): void {
  const xGains = f32x4.splat(xGain);
  const yGains = f32x4.splat(yGain);
  let i = 0;
  for (; i < count; i += 4) {
    const sum = madd(v128.load(at(x, i)), xGains, f32x4.mul(v128.load(at(y, i)), yGains));
    v128.store(at(to, i), i + 4 > count ? keepFirst(sum, count - i) : sum);
  }
  for (; i < pitch; i += 4) v128.store(at(to, i), f32x4.splat(0));
}

/**
 * Adds u wᵀ to the leading `size` rows and columns, and w uᵀ too if `symmetric`, which is known when this is compiled.
 * The same pass gives `product`, the next reflection's vᵀ matrix.
 */
// @inline
function reflect(
  symmetric: bool,
  size: i32,
  pitch: i32,
  matrix: usize,
  u: usize,
  w: usize,
  v: usize,
  product: usize,
): void {
  const rowBytes = at(0, pitch);
  const end = at(0, size);
  for (let column = 0; column < size; column += 8) {
    const uLow = v128.load(at(u, column));
    const uHigh = v128.load(at(u, column), 16);
    const wLow = v128.load(at(w, column));
    const wHigh = v128.load(at(w, column), 16);
    let sumLow = f32x4.splat(0);
    let sumHigh = sumLow;
    let to = at(matrix, column);
    for (let row: usize = 0; row < end; row += 4, to += rowBytes) {
      let factor = v128.load32_splat(u + row);
      let low = madd(factor, wLow, v128.load(to));
      let high = madd(factor, wHigh, v128.load(to, 16));
      if (symmetric) {
        factor = v128.load32_splat(w + row);
        low = madd(factor, uLow, low);
        high = madd(factor, uHigh, high);
      }
      v128.store(to, low);
      v128.store(to, high, 16);
      factor = v128.load32_splat(v + row);
      sumLow = madd(factor, low, sumLow);
      sumHigh = madd(factor, high, sumHigh);
    }
    v128.store(at(product, column), sumLow);
    v128.store(at(product, column), sumHigh, 16);
  }
}

/** Turns the first `count` floats of `row` into the v of the reflection I - v vᵀ that leaves only the last. Returns that one. */
function makeReflection(row: usize, count: i32, pitch: i32): f32 {
  const last = get(row, count - 1);
  const others = dot(count - 1, row, row);
  if (others < NEGLIGIBLE) {
    memory.fill(row, 0, at(0, pitch));
    return last;
  }
  const norm = copysign<f32>(sqrt<f32>(others + last * last), last);
  store<f32>(at(row, count - 1), last + norm);
  blend(count, pitch, row, 1 / sqrt<f32>(norm * (norm + last)), row, 0, row);
  return -norm;
}

/**
 * Householder's reduction of a symmetric matrix. `beside[i]` joins rows i - 1 and i. Row i is left holding its
 * reflection. `work` holds three vectors of zeros.
 */
export function tridiagonalise(
  size: i32,
  pitch: i32,
  matrix: usize,
  diagonal: usize,
  beside: usize,
  work: usize,
): void {
  const w = at(work, pitch);
  const product = at(w, pitch);
  let u = work;
  for (let i = size - 1; i >= 0; i--) {
    // This row takes the last reflection ahead of the others, so that one pass over them serves both.
    const row = at(matrix, i * pitch);
    blend(i + 1, 0, row, 1, w, get(u, i), row);
    blend(i + 1, 0, row, 1, u, get(w, i), row);
    store<f32>(at(diagonal, i), get(row, i));
    if (i === 0) break;
    store<f32>(at(beside, i), makeReflection(row, i, pitch));
    reflect(true, i, pitch, matrix, u, w, row, product);
    blend(i, pitch, product, -1, row, dot(i, product, row) / 2, w);
    u = row;
  }
}

/** Makes the Q of matrix = Q T Qᵀ from the reflections, in a `q` of zeros. `work` holds two vectors. */
export function accumulateReflections(size: i32, pitch: i32, reflections: usize, q: usize, work: usize): void {
  const product = at(work, pitch);
  memory.fill(work, 0, at(0, pitch));
  for (let i = 0; i < size; i++) store<f32>(at(q, i * pitch + i), 1);
  for (let i = 1; i < size; i++) {
    const u = at(reflections, i * pitch);
    const count = min(i + 1, size - 1);
    reflect(false, count, pitch, q, u, work, i + 1 < size ? at(u, pitch) : u, product);
    blend(count, pitch, product, -1, product, 0, work);
  }
}

/**
 * Writes the lower triangle of offset I + Σ weight (T + shift I)⁻¹, for the tridiagonal T. In each inverse, a row is
 * the one before times a ratio. `poles` holds a shift and a weight for each of `count` terms, and `work`
 * three vectors for each, the first `count` of them zeros.
 */
export function sumResolvents(
  size: i32,
  pitch: i32,
  diagonal: usize,
  beside: usize,
  poles: usize,
  count: i32,
  offset: f64,
  out: usize,
  work: usize,
): void {
  const pivots = at(work, count * pitch);
  for (let i = size - 1; i >= 0; i--) {
    const square = i + 1 < size ? <f64>get(beside, i + 1) * get(beside, i + 1) : 0;
    for (let pole = 0; pole < count; pole++) {
      const below = i + 1 < size ? load<f64>(at(pivots, 2 * ((i + 1) * count + pole))) : 0;
      const pivot = <f64>get(diagonal, i) + get(poles, 2 * pole) - square * below;
      store<f64>(at(pivots, 2 * (i * count + pole)), 1 / pivot);
    }
  }
  const tiny = f32x4.splat(TINY);
  for (let i = 0; i < size; i++) {
    const row = at(out, i * pitch);
    let own = offset;
    for (let pole = 0; pole < count; pole++) {
      const inverse = load<f64>(at(pivots, 2 * (i * count + pole)));
      const ratio = -inverse * get(beside, i);
      const ratios = f32x4.splat(<f32>ratio);
      const last = at(work, pole * pitch);
      const corner = inverse * get(poles, 2 * pole + 1) + (i > 0 ? ratio * ratio * get(last, i - 1) : 0);
      for (let j: usize = 0; j < at(0, i); j += 16) {
        const next = madd(v128.load(last + j), ratios, tiny);
        v128.store(last + j, next);
        v128.store(row + j, f32x4.add(v128.load(row + j), next));
      }
      store<f32>(at(last, i), <f32>corner);
      own += corner;
    }
    store<f32>(at(row, i), <f32>own);
  }
}
