// Float64 SIMD kernels in AssemblyScript. Matrices are row-major; arguments named as arrays are byte addresses.

const MAX_SWEEPS: i32 = 60;

function at(array: usize, index: i32): usize {
  return array + ((<usize>index) << 3);
}

function get(array: usize, index: i32): f64 {
  return load<f64>(at(array, index));
}

function put(array: usize, index: i32, value: f64): void {
  store<f64>(at(array, index), value);
}

function addProduct(total: v128, x: v128, y: v128): v128 {
  return f64x2.add(total, f64x2.mul(x, y));
}

function laneSum(pair: v128): f64 {
  return f64x2.extract_lane(pair, 0) + f64x2.extract_lane(pair, 1);
}

/** out[i, j] = a[i] · b[j], two rows by four. Both are padded to a multiple of 4 rows and an even depth. */
export function dotRows(a: usize, b: usize, out: usize, aRows: i32, bRows: i32, depth: i32, lower: bool): void {
  const rowBytes = (<usize>depth) << 3;
  for (let j = 0; j < bRows; j += 4) {
    const b0 = at(b, j * depth);
    const b1 = b0 + rowBytes;
    const b2 = b1 + rowBytes;
    const b3 = b2 + rowBytes;
    for (let i = lower ? j : 0; i < aRows; i += 2) {
      const a0 = at(a, i * depth);
      const a1 = a0 + rowBytes;
      let s00 = f64x2.splat(0);
      let s01 = s00;
      let s02 = s00;
      let s03 = s00;
      let s10 = s00;
      let s11 = s00;
      let s12 = s00;
      let s13 = s00;
      for (let k: usize = 0; k < rowBytes; k += 16) {
        const x0 = v128.load(a0 + k);
        const x1 = v128.load(a1 + k);
        let y = v128.load(b0 + k);
        s00 = addProduct(s00, x0, y);
        s10 = addProduct(s10, x1, y);
        y = v128.load(b1 + k);
        s01 = addProduct(s01, x0, y);
        s11 = addProduct(s11, x1, y);
        y = v128.load(b2 + k);
        s02 = addProduct(s02, x0, y);
        s12 = addProduct(s12, x1, y);
        y = v128.load(b3 + k);
        s03 = addProduct(s03, x0, y);
        s13 = addProduct(s13, x1, y);
      }
      const first = at(out, i * bRows + j);
      const second = at(first, bRows);
      put(first, 0, laneSum(s00));
      put(first, 1, laneSum(s01));
      put(first, 2, laneSum(s02));
      put(first, 3, laneSum(s03));
      put(second, 0, laneSum(s10));
      put(second, 1, laneSum(s11));
      put(second, 2, laneSum(s12));
      put(second, 3, laneSum(s13));
    }
  }
}

function dot(x: usize, y: usize, count: i32): f64 {
  let even = f64x2.splat(0);
  let odd = even;
  let i = 0;
  for (; i + 4 <= count; i += 4) {
    even = addProduct(even, v128.load(at(x, i)), v128.load(at(y, i)));
    odd = addProduct(odd, v128.load(at(x, i), 16), v128.load(at(y, i), 16));
  }
  let total = laneSum(f64x2.add(even, odd));
  for (; i < count; i++) total += get(x, i) * get(y, i);
  return total;
}

function addScaled(target: usize, source: usize, scale: f64, count: i32): void {
  const scales = f64x2.splat(scale);
  let i = 0;
  for (; i + 2 <= count; i += 2) {
    v128.store(at(target, i), addProduct(v128.load(at(target, i)), scales, v128.load(at(source, i))));
  }
  if (i < count) put(target, i, get(target, i) + scale * get(source, i));
}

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
