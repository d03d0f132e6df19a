// The exponential of four floats, and the functions that are made of it.

import { madd } from '../../../numeric/assembly/lib/simd';
import { loaded } from './loaded';

export const ONE: v128 = loaded(1);
const LOG2_E = loaded(Mathf.LOG2E);
const MINUS_LOG2_E = loaded(-Mathf.LOG2E);
/** Powers are held within these, so that nothing made from a result is soon subnormal. */
const LOWEST = loaded(-80);
const HIGHEST = loaded(80);
/** Adding 1.5 x 2^23 + 127 rounds to a whole number, and leaves a float's exponent for it in the lowest bits. */
const ROUNDER = loaded(12583039);
/** The terms of 2^x between -1/2 and 1/2. */
const TERM1 = loaded(0.69312419);
const TERM2 = loaded(0.24024099);
const TERM3 = loaded(0.055906426);
const TERM4 = loaded(0.009582853);

/** 2^x within 3e-6 of its value. Keeps NaN. */
// @inline
export function powerOfTwo(x: v128): v128 {
  const power = f32x4.pmin(f32x4.pmax(x, LOWEST), HIGHEST);
  const rounded = f32x4.add(power, ROUNDER);
  const rest = f32x4.sub(power, f32x4.sub(rounded, ROUNDER));
  const series = madd(madd(madd(madd(rest, TERM4, TERM3), rest, TERM2), rest, TERM1), rest, ONE);
  return f32x4.mul(series, i32x4.shl(rounded, 23));
}

// @inline
export function exponential(x: v128): v128 {
  return powerOfTwo(f32x4.mul(x, LOG2_E));
}

// @inline
export function sigmoid(x: v128): v128 {
  return f32x4.div(ONE, f32x4.add(ONE, powerOfTwo(f32x4.mul(x, MINUS_LOG2_E))));
}

// @inline
export function tanh(x: v128): v128 {
  const half = sigmoid(f32x4.add(x, x));
  return f32x4.sub(f32x4.add(half, half), ONE);
}
