// The reflections of ../../logarithm.ts, in float32. Matrices and vectors are padded with zeros to `pitch`, a multiple of 8.
import { at, dot, keepFirst, madd } from './simd';

/** A row whose squares sum to less needs no reflection. */
const NEGLIGIBLE: f32 = 1e-30;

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
