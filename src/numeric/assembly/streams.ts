// The loops that every sample of a live stream passes through, in AssemblyScript.
//
// Nothing here is fused, so every machine gives the same bits. Each loop ends with the channels that fill no vector,
// which in the build without SIMD are all of them.
import { get, put, widened } from './lib/double';

/** How many of `count` values go through vectors that hold `lanes` of them, a power of two. */
// @inline
function inVectors(count: i32, lanes: i32): i32 {
  return ASC_FEATURE_SIMD ? count & -lanes : 0;
}

/** Only NaN and infinity do not cancel themselves. */
export function allFinite(values: usize, count: i32): bool {
  const whole = inVectors(count, 8);
  if (ASC_FEATURE_SIMD) {
    let left = f32x4.splat(0);
    for (let from = values; from < values + 4 * whole; from += 32) {
      const low = v128.load(from);
      const high = v128.load(from, 16);
      left = v128.or(left, v128.or(f32x4.sub(low, low), f32x4.sub(high, high)));
    }
    if (v128.any_true(left)) return false;
  }
  for (let i = whole; i < count; i++) if (load<f32>(values + 4 * i) * 0 !== 0) return false;
  return true;
}

/** One sample of each channel through one section, in place. `state` is [2, channels]. */
// @inline
function filterRow(row: usize, channels: i32, section: usize, state: usize): void {
  const later = state + 8 * channels;
  const whole = inVectors(channels, 2);
  if (ASC_FEATURE_SIMD) {
    const b0 = v128.load64_splat(section);
    const b1 = v128.load64_splat(section, 8);
    const b2 = v128.load64_splat(section, 16);
    const a1 = v128.load64_splat(section, 24);
    const a2 = v128.load64_splat(section, 32);
    for (let at: usize = 0; at < <usize>(8 * whole); at += 16) {
      const x = v128.load(row + at);
      const y = f64x2.add(f64x2.mul(b0, x), v128.load(state + at));
      v128.store(state + at, f64x2.add(f64x2.sub(f64x2.mul(b1, x), f64x2.mul(a1, y)), v128.load(later + at)));
      v128.store(later + at, f64x2.sub(f64x2.mul(b2, x), f64x2.mul(a2, y)));
      v128.store(row + at, y);
    }
  }
  for (let c = whole; c < channels; c++) {
    const x = get(row, c);
    const y = get(section, 0) * x + get(state, c);
    put(state, c, get(section, 1) * x - get(section, 3) * y + get(later, c));
    put(later, c, get(section, 2) * x - get(section, 4) * y);
    put(row, c, y);
  }
}

/**
 * Filters `count` float32 values, [samples, channels], in place. The sections see the change since `origin`, which is
 * added back with `dcGain`. All else is float64: `sections` is [length, 5], `state` [length, 2, channels] and `row` [channels].
 */
export function filterSections(
  values: usize,
  count: i32,
  channels: i32,
  sections: usize,
  length: i32,
  state: usize,
  origin: usize,
  dcGain: f64,
  row: usize,
): void {
  const whole = inVectors(channels, 2);
  for (let sample = values; sample < values + 4 * count; sample += 4 * channels) {
    if (ASC_FEATURE_SIMD) {
      for (let c = 0; c < whole; c += 2) {
        v128.store(row + 8 * c, f64x2.sub(widened(sample + 4 * c), v128.load(origin + 8 * c)));
      }
    }
    for (let c = whole; c < channels; c++) put(row, c, <f64>load<f32>(sample + 4 * c) - get(origin, c));
    for (let k = 0; k < length; k++) filterRow(row, channels, sections + 40 * k, state + 16 * channels * k);
    if (ASC_FEATURE_SIMD) {
      for (let c = 0; c < whole; c += 2) {
        const y = f64x2.add(v128.load(row + 8 * c), f64x2.mul(f64x2.splat(dcGain), v128.load(origin + 8 * c)));
        v128.store64_lane(sample + 4 * c, f32x4.demote_f64x2_zero(y), 0);
      }
    }
    for (let c = whole; c < channels; c++) store<f32>(sample + 4 * c, <f32>(get(row, c) + dcGain * get(origin, c)));
  }
}

/** Adds left[i] right[j] to out[i, j]. All are float32, and each sum is taken in float64. */
export function addOuterProduct(out: usize, left: usize, rows: i32, right: usize, columns: i32): void {
  const whole = inVectors(columns, 4);
  const end = left + 4 * rows;
  if (ASC_FEATURE_SIMD) {
    for (let j = 0; j < whole; j += 4) {
      const low = widened(right + 4 * j);
      const high = widened(right + 4 * j + 8);
      for (let from = left, to = out + 4 * j; from < end; from += 4, to += 4 * columns) {
        const value = f64x2.promote_low_f32x4(v128.load32_splat(from));
        const first = f32x4.demote_f64x2_zero(f64x2.add(widened(to), f64x2.mul(value, low)));
        const second = f32x4.demote_f64x2_zero(f64x2.add(widened(to + 8), f64x2.mul(value, high)));
        v128.store(to, v128.shuffle<f64>(first, second, 0, 2));
      }
    }
  }
  for (let j = whole; j < columns; j++) {
    const gain = <f64>load<f32>(right + 4 * j);
    for (let from = left, to = out + 4 * j; from < end; from += 4, to += 4 * columns) {
      store<f32>(to, <f32>(<f64>load<f32>(to) + <f64>load<f32>(from) * gain));
    }
  }
}
