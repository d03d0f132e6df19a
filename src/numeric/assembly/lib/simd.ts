// Vectors of four floats. Addresses are in bytes; counts, indices and strides are in floats.
// Every tensor is followed by 64 spare bytes, so a load may run past its end. A store may not run past a row's end.

// @inline
export function at(base: usize, index: i32): usize {
  return base + ((index as usize) << 2);
}

/** a * b + c, in one instruction where the build has it. */
// @inline
export function madd(a: v128, b: v128, c: v128): v128 {
  if (ASC_FEATURE_RELAXED_SIMD) return f32x4.relaxed_madd(a, b, c);
  return f32x4.add(f32x4.mul(a, b), c);
}

/** Keeps NaN, so that a diverged network shows. */
// @inline
export function relu(values: v128): v128 {
  return f32x4.pmax(values, f32x4.splat(0));
}

/** Stores the first `count` lanes: none below 1, all above 3. */
// @inline
export function storeFirst(to: usize, values: v128, count: i32): void {
  if (count >= 4) v128.store(to, values);
  else if (count >= 2) {
    v128.store64_lane(to, values, 0);
    if (count === 3) v128.store32_lane(to, values, 2, 8);
  } else if (count === 1) v128.store32_lane(to, values, 0);
}

/** Zeroes all but the first `count` lanes. */
// @inline
export function keepFirst(values: v128, count: i32): v128 {
  return v128.and(values, i32x4.lt_s(i32x4(0, 1, 2, 3), i32x4.splat(count)));
}

// @inline
export function sumLanes(values: v128): f32 {
  const pairs = f32x4.add(values, v128.shuffle<f32>(values, values, 2, 3, 0, 1));
  return f32x4.extract_lane(pairs, 0) + f32x4.extract_lane(pairs, 1);
}

/** Of the first `count` floats, whatever follows them. */
export function dot(count: i32, a: usize, b: usize): f32 {
  let sum = f32x4.splat(0);
  let i = 0;
  for (; i + 4 <= count; i += 4) sum = madd(v128.load(at(a, i)), v128.load(at(b, i)), sum);
  return sumLanes(f32x4.add(sum, keepFirst(f32x4.mul(v128.load(at(a, i)), v128.load(at(b, i))), count - i)));
}

/** Writes the transpose of a 4 x 4 block. Both strides are in bytes. */
// @inline
export function transposeBlock(from: usize, fromStride: usize, to: usize, toStride: usize): void {
  const row0 = v128.load(from);
  const row1 = v128.load(from + fromStride);
  const row2 = v128.load(from + 2 * fromStride);
  const row3 = v128.load(from + 3 * fromStride);
  const low01 = v128.shuffle<f32>(row0, row1, 0, 4, 1, 5);
  const low23 = v128.shuffle<f32>(row2, row3, 0, 4, 1, 5);
  const high01 = v128.shuffle<f32>(row0, row1, 2, 6, 3, 7);
  const high23 = v128.shuffle<f32>(row2, row3, 2, 6, 3, 7);
  v128.store(to, v128.shuffle<f64>(low01, low23, 0, 2));
  v128.store(to + toStride, v128.shuffle<f64>(low01, low23, 1, 3));
  v128.store(to + 2 * toStride, v128.shuffle<f64>(high01, high23, 0, 2));
  v128.store(to + 3 * toStride, v128.shuffle<f64>(high01, high23, 1, 3));
}
