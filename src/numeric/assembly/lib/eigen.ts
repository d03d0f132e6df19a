// Eigenvalues and eigenvectors of a symmetric matrix, in float64.
import { addProduct, addScaled, at, dot, get, put } from './double';

const MAX_SWEEPS: i32 = 60;

function rotate(x: usize, y: usize, cosine: f64, sine: f64, count: i32): void {
  const c = f64x2.splat(cosine);
  const s = f64x2.splat(sine);
  let i = 0;
  for (; i + 2 <= count; i += 2) {
    const u = v128.load(at(x, i));
    const v = v128.load(at(y, i));
    v128.store(at(x, i), addProduct(f64x2.mul(c, u), s, v));
    v128.store(at(y, i), f64x2.sub(f64x2.mul(c, v), f64x2.mul(s, u)));
  }
  if (i < count) {
    const u = get(x, i);
    put(x, i, cosine * u + sine * get(y, i));
    put(y, i, cosine * get(y, i) - sine * u);
  }
}

/** Householder's reduction of the lower triangle. Row i is left holding u, whose reflection is I - u uᵀ. */
function tridiagonalise(matrix: usize, diagonal: usize, beside: usize, work: usize, size: i32): void {
  for (let i = size - 1; i > 0; i--) {
    const u = at(matrix, i * size);
    const last = get(u, i - 1);
    const others = dot(u, u, i - 1);
    put(diagonal, i, get(u, i));
    if (others < 1e-280) {
      put(beside, i - 1, last);
      memory.fill(u, 0, (<usize>i) << 3);
      continue;
    }
    const norm = copysign<f64>(sqrt<f64>(others + last * last), last);
    put(beside, i - 1, -norm);
    put(u, i - 1, last + norm);
    const scale = 1 / sqrt<f64>(norm * (norm + last));
    for (let j = 0; j < i; j++) put(u, j, get(u, j) * scale);
    for (let j = 0; j < i; j++) {
      const row = at(matrix, j * size);
      put(work, j, dot(row, u, j + 1));
      addScaled(work, row, get(u, j), j);
    }
    addScaled(work, u, -0.5 * dot(work, u, i), i);
    for (let j = 0; j < i; j++) {
      addScaled(at(matrix, j * size), work, -get(u, j), j + 1);
      addScaled(at(matrix, j * size), u, -get(work, j), j + 1);
    }
  }
  put(diagonal, 0, get(matrix, 0));
}

function accumulateReflections(matrix: usize, vectors: usize, size: i32): void {
  memory.fill(vectors, 0, (<usize>(size * size)) << 3);
  for (let i = 0; i < size; i++) {
    const u = at(matrix, i * size);
    put(vectors, i * size + i, 1);
    for (let j = 0; j < i; j++) {
      const row = at(vectors, j * size);
      addScaled(row, u, -dot(row, u, i), i);
    }
  }
}

/** One implicit QR step with Wilkinson's shift on rows `first` to `last` (Golub and Van Loan, algorithm 8.3.2). */
function sweep(diagonal: usize, beside: usize, vectors: usize, size: i32, first: i32, last: i32): void {
  const half = (get(diagonal, last - 1) - get(diagonal, last)) / 2;
  const square = get(beside, last - 1) * get(beside, last - 1);
  let x =
    get(diagonal, first) - get(diagonal, last) + square / (half + copysign<f64>(sqrt<f64>(half * half + square), half));
  let bulge = get(beside, first);
  for (let k = first; k < last; k++) {
    const length = sqrt<f64>(x * x + bulge * bulge);
    const c = length > 0 ? x / length : 1;
    const s = length > 0 ? bulge / length : 0;
    if (k > first) put(beside, k - 1, length);
    const gap = get(diagonal, k + 1) - get(diagonal, k);
    const between = get(beside, k);
    const moved = s * (s * gap + 2 * c * between);
    put(diagonal, k, get(diagonal, k) + moved);
    put(diagonal, k + 1, get(diagonal, k + 1) - moved);
    x = c * s * gap + (c * c - s * s) * between;
    put(beside, k, x);
    if (k + 1 < last) {
      bulge = s * get(beside, k + 1);
      put(beside, k + 1, c * get(beside, k + 1));
    }
    rotate(at(vectors, k * size), at(vectors, (k + 1) * size), c, s, size);
  }
}

/** Destroys `matrix`. Row i of `vectors` belongs to `values[i]`. `work` holds two rows. */
export function eigen(matrix: usize, vectors: usize, values: usize, work: usize, size: i32): void {
  const beside = at(work, size);
  tridiagonalise(matrix, values, beside, work, size);
  accumulateReflections(matrix, vectors, size);
  let largest: f64 = 0;
  for (let i = 0; i < size; i++) largest = max<f64>(largest, abs<f64>(get(values, i)));
  for (let i = 1; i < size; i++) largest = max<f64>(largest, abs<f64>(get(beside, i - 1)));
  for (let last = size - 1; last > 0; last--) {
    for (let sweeps = 0; sweeps < MAX_SWEEPS; sweeps++) {
      let first = last;
      while (first > 0 && abs<f64>(get(beside, first - 1)) > f64.EPSILON * largest) first--;
      if (first === last) break;
      sweep(values, beside, vectors, size, first, last);
    }
  }
}
