// Layer normalisation of each row of [rows, features]. Rows are written in order, so a store may run into the next.
import { at, keepFirst, madd, sumLanes } from '../../numeric/assembly/lib/simd';

/** `gain` and `shift` are [features], or both 0. `moments` is [rows, 2]: the mean and 1 / the deviation. */
export function layerNorm(
  rows: i32,
  features: i32,
  x: usize,
  gain: usize,
  shift: usize,
  epsilon: f32,
  moments: usize,
  y: usize,
): void {
  const last = at(0, (features - 1) & -4);
  const inLast = keepFirst(i32x4.splat(-1), ((features - 1) & 3) + 1);
  const share: f32 = 1 / (features as f32);
  for (let row = 0; row < rows; row++) {
    const from = at(x, row * features);
    let sum = v128.and(v128.load(from + last), inLast);
    for (let j: usize = 0; j < last; j += 16) sum = f32x4.add(sum, v128.load(from + j));
    const mean = f32x4.splat(sumLanes(sum) * share);
    let centred = v128.and(f32x4.sub(v128.load(from + last), mean), inLast);
    let squares = f32x4.mul(centred, centred);
    for (let j: usize = 0; j < last; j += 16) {
      centred = f32x4.sub(v128.load(from + j), mean);
      squares = madd(centred, centred, squares);
    }
    v128.store32_lane(at(moments, 2 * row), mean, 0);
    store<f32>(at(moments, 2 * row), 1 / sqrt<f32>(sumLanes(squares) * share + epsilon), 4);
  }
  for (let row = 0; row < rows; row++) {
    const from = at(x, row * features);
    const to = at(y, row * features);
    const mean = v128.load32_splat(at(moments, 2 * row));
    const inverse = v128.load32_splat(at(moments, 2 * row), 4);
    for (let j: usize = 0; j <= last; j += 16) {
      const normal = f32x4.mul(f32x4.sub(v128.load(from + j), mean), inverse);
      v128.store(to + j, gain ? madd(normal, v128.load(gain + j), v128.load(shift + j)) : normal);
    }
  }
}

/** Adds to `dGain`, where there is a gain. */
export function layerNormGradient(
  rows: i32,
  features: i32,
  x: usize,
  gain: usize,
  moments: usize,
  dy: usize,
  dx: usize,
  dGain: usize,
): void {
  const last = at(0, (features - 1) & -4);
  const inLast = keepFirst(i32x4.splat(-1), ((features - 1) & 3) + 1);
  const share: f32 = -1 / (features as f32);
  for (let row = 0; row < rows; row++) {
    const start = at(0, row * features);
    const mean = v128.load32_splat(at(moments, 2 * row));
    const inverse = v128.load32_splat(at(moments, 2 * row), 4);
    let slopes = f32x4.splat(0);
    let products = slopes;
    for (let j: usize = 0; j <= last; j += 16) {
      let normal = f32x4.mul(f32x4.sub(v128.load(x + start + j), mean), inverse);
      let slope = v128.load(dy + start + j);
      if (gain) {
        v128.store(dGain + j, madd(slope, normal, v128.load(dGain + j)));
        slope = f32x4.mul(slope, v128.load(gain + j));
      }
      if (j === last) {
        normal = v128.and(normal, inLast);
        slope = v128.and(slope, inLast);
      }
      slopes = f32x4.add(slopes, slope);
      products = madd(slope, normal, products);
    }
    const throughMean = f32x4.splat(sumLanes(slopes) * share);
    const throughDeviation = f32x4.mul(f32x4.splat(sumLanes(products) * share), inverse);
    for (let j: usize = 0; j <= last; j += 16) {
      const slope = gain ? f32x4.mul(v128.load(dy + start + j), v128.load(gain + j)) : v128.load(dy + start + j);
      const total = madd(f32x4.sub(v128.load(x + start + j), mean), throughDeviation, f32x4.add(slope, throughMean));
      v128.store(dx + start + j, f32x4.mul(total, inverse));
    }
  }
}
