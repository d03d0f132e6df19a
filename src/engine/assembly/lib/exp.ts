// The exponential of four floats, and the functions that are made of it.
import { madd } from './simd';

/** e^x within 3e-6 of its value. x is held within +-60, so that nothing made from the result is soon subnormal. */
// @inline
export function exponential(x: v128): v128 {
  const bounded = f32x4.pmin(f32x4.pmax(x, f32x4.splat(-60)), f32x4.splat(60));
  const power = f32x4.mul(bounded, f32x4.splat(Mathf.LOG2E));
  // Adding 1.5 x 2^23 rounds to a whole number, and leaves that in the lowest bits.
  const rounded = f32x4.add(power, f32x4.splat(12582912));
  const rest = f32x4.sub(power, f32x4.sub(rounded, f32x4.splat(12582912)));
  let series = madd(rest, f32x4.splat(0.009582853), f32x4.splat(0.055906426));
  series = madd(series, rest, f32x4.splat(0.24024099));
  series = madd(series, rest, f32x4.splat(0.69312419));
  series = madd(series, rest, f32x4.splat(1));
  // A product, where a sum of exponents would lose a NaN.
  return f32x4.mul(series, i32x4.add(i32x4.shl(rounded, 23), f32x4.splat(1)));
}

// @inline
export function sigmoid(x: v128): v128 {
  return f32x4.div(f32x4.splat(1), f32x4.add(f32x4.splat(1), exponential(f32x4.neg(x))));
}

// @inline
export function tanh(x: v128): v128 {
  return madd(sigmoid(f32x4.add(x, x)), f32x4.splat(2), f32x4.splat(-1));
}
