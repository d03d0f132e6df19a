// Vectors and products in float64. Matrices are row-major; arguments named as arrays are byte addresses.

export function at(array: usize, index: i32): usize {
  return array + ((<usize>index) << 3);
}

export function get(array: usize, index: i32): f64 {
  return load<f64>(at(array, index));
}

export function put(array: usize, index: i32, value: f64): void {
  store<f64>(at(array, index), value);
}

/** Two float32 values. */
// @inline
export function widened(pair: usize): v128 {
  return f64x2.promote_low_f32x4(v128.load64_zero(pair));
}

export function addProduct(total: v128, x: v128, y: v128): v128 {
  if (ASC_FEATURE_RELAXED_SIMD) return f64x2.relaxed_madd(x, y, total);
  return f64x2.add(total, f64x2.mul(x, y));
}

function laneSum(pair: v128): f64 {
  return f64x2.extract_lane(pair, 0) + f64x2.extract_lane(pair, 1);
}

/** out[i, j] = a[i] · b[j], two rows by four. Both have room for a multiple of 4 rows, `pitch` apart, and the depth is even. */
export function dotRows(
  a: usize,
  b: usize,
  out: usize,
  aRows: i32,
  bRows: i32,
  depth: i32,
  pitch: i32,
  lower: bool,
): void {
  const rowBytes = at(0, pitch);
  const depthBytes = at(0, depth);
  for (let j = 0; j < bRows; j += 4) {
    const b0 = at(b, j * pitch);
    const b1 = b0 + rowBytes;
    const b2 = b1 + rowBytes;
    const b3 = b2 + rowBytes;
    for (let i = lower ? j : 0; i < aRows; i += 2) {
      const a0 = at(a, i * pitch);
      const a1 = a0 + rowBytes;
      let s00 = f64x2.splat(0);
      let s01 = s00;
      let s02 = s00;
      let s03 = s00;
      let s10 = s00;
      let s11 = s00;
      let s12 = s00;
      let s13 = s00;
      for (let k: usize = 0; k < depthBytes; k += 16) {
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

export function dot(x: usize, y: usize, count: i32): f64 {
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

export function addScaled(target: usize, source: usize, scale: f64, count: i32): void {
  const scales = f64x2.splat(scale);
  let i = 0;
  for (; i + 2 <= count; i += 2) {
    v128.store(at(target, i), addProduct(v128.load(at(target, i)), scales, v128.load(at(source, i))));
  }
  if (i < count) put(target, i, get(target, i) + scale * get(source, i));
}
