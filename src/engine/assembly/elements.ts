// Kernels that pass once over whole tensors. Their last store may run into a tensor's spare bytes.
import { at, madd } from '../../numeric/assembly/lib/simd';

export function zero(count: i32, y: usize): void {
  memory.fill(y, 0, at(0, count));
}

export function add(count: i32, a: usize, b: usize, y: usize): void {
  for (let i: usize = 0; i < at(0, count); i += 16) v128.store(y + i, f32x4.add(v128.load(a + i), v128.load(b + i)));
}

export function reluGradient(count: i32, y: usize, dy: usize, dx: usize): void {
  for (let i: usize = 0; i < at(0, count); i += 16) {
    v128.store(dx + i, v128.and(v128.load(dy + i), f32x4.gt(v128.load(y + i), f32x4.splat(0))));
  }
}

/** Keeps an element where a 24-bit hash of its index reaches `threshold`. */
export function dropout(count: i32, x: usize, seed: i32, threshold: i32, gain: f32, y: usize): void {
  for (let i = 0; i < count; i += 4) {
    let hash = i32x4.add(i32x4.splat(seed + i), i32x4(0, 1, 2, 3));
    hash = i32x4.mul(v128.xor(hash, i32x4.shr_u(hash, 16)), i32x4.splat(0x7feb352d));
    hash = i32x4.mul(v128.xor(hash, i32x4.shr_u(hash, 15)), i32x4.splat(0x846ca68b));
    const kept = i32x4.ge_s(i32x4.shr_u(hash, 8), i32x4.splat(threshold));
    v128.store(at(y, i), v128.and(f32x4.mul(v128.load(at(x, i)), f32x4.splat(gain)), kept));
  }
}

/** The moments of an idle weight would decay into subnormal numbers, which are slow on many processors. */
// @inline
function flushed(values: v128): v128 {
  return v128.andnot(values, f32x4.lt(f32x4.abs(values), f32x4.splat(1e-30)));
}

/** Updates the weights and both moments, and zeroes the gradient. */
export function adam(
  count: i32,
  weights: usize,
  gradient: usize,
  first: usize,
  second: usize,
  beta1: f32,
  beta2: f32,
  stepSize: f32,
  epsilon: f32,
  shrink: f32,
): void {
  for (let i: usize = 0; i < at(0, count); i += 16) {
    const slope = v128.load(gradient + i);
    const mean = madd(f32x4.splat(beta1), v128.load(first + i), f32x4.mul(f32x4.splat(1 - beta1), slope));
    const square = f32x4.mul(f32x4.mul(slope, slope), f32x4.splat(1 - beta2));
    const power = madd(f32x4.splat(beta2), v128.load(second + i), square);
    const move = f32x4.div(f32x4.mul(mean, f32x4.splat(stepSize)), f32x4.add(f32x4.sqrt(power), f32x4.splat(epsilon)));
    v128.store(weights + i, f32x4.sub(f32x4.mul(v128.load(weights + i), f32x4.splat(shrink)), move));
    v128.store(first + i, flushed(mean));
    v128.store(second + i, flushed(power));
    v128.store(gradient + i, f32x4.splat(0));
  }
}
