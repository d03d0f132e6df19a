// Activations and gates. Rows are written in order, so a store may run into the next.
import { exponential, sigmoid } from './lib/exp';
import { at, madd, relu, storeFirst } from './lib/simd';

/** e^(-x^2 / 2) */
// @inline
function bell(x: v128): v128 {
  return exponential(f32x4.mul(f32x4.mul(x, x), f32x4.splat(-0.5)));
}

/** The normal distribution's share below x (Abramowitz and Stegun 26.2.17). `height` is `bell(x)`. */
// @inline
function normalShare(x: v128, height: v128): v128 {
  const t = f32x4.div(f32x4.splat(1), madd(f32x4.abs(x), f32x4.splat(0.2316419), f32x4.splat(1)));
  let series = madd(t, f32x4.splat(0.5307027), f32x4.splat(-0.726576));
  series = madd(series, t, f32x4.splat(0.7107069));
  series = madd(series, t, f32x4.splat(-0.1422484));
  series = madd(series, t, f32x4.splat(0.1274148));
  const fromMiddle = f32x4.sub(f32x4.splat(0.5), f32x4.mul(f32x4.mul(series, t), height));
  return f32x4.add(f32x4.splat(0.5), v128.xor(fromMiddle, v128.xor(x, f32x4.abs(x))));
}

// @inline
function geluOfVector(x: usize, y: usize, slopes: usize, i: usize): void {
  const value = v128.load(x + i);
  const height = bell(value);
  const share = normalShare(value, height);
  v128.store(y + i, f32x4.mul(value, share));
  v128.store(slopes + i, madd(f32x4.mul(value, height), f32x4.splat(0.39894228), share));
}

/** Also gives the derivative. `slopes` may not be `y`. */
export function gelu(count: i32, x: usize, y: usize, slopes: usize): void {
  // V8 builds a loop's constants anew on every turn, so each turn takes four vectors.
  for (let i: usize = 0; i < at(0, count); i += 64) {
    geluOfVector(x, y, slopes, i);
    geluOfVector(x, y, slopes, i + 16);
    geluOfVector(x, y, slopes, i + 32);
    geluOfVector(x, y, slopes, i + 48);
  }
}

export function product(count: i32, a: usize, b: usize, y: usize): void {
  for (let i: usize = 0; i < at(0, count); i += 16) v128.store(y + i, f32x4.mul(v128.load(a + i), v128.load(b + i)));
}

export function addRelu(count: i32, a: usize, b: usize, y: usize): void {
  for (let i: usize = 0; i < at(0, count); i += 16) {
    v128.store(y + i, relu(f32x4.add(v128.load(a + i), v128.load(b + i))));
  }
}

/** x is [rows, 2 width]; `gates` and y are [rows, width]. */
export function gatedLinear(rows: i32, width: i32, x: usize, gates: usize, y: usize): void {
  const half = at(0, width);
  for (let row: usize = 0; row < at(0, rows * width); row += half) {
    for (let j: usize = 0; j < half; j += 16) {
      const gate = sigmoid(v128.load(x + 2 * row + half + j));
      v128.store(gates + row + j, gate);
      v128.store(y + row + j, f32x4.mul(v128.load(x + 2 * row + j), gate));
    }
  }
}

export function gatedLinearGradient(rows: i32, width: i32, gates: usize, y: usize, dy: usize, dx: usize): void {
  for (let row = 0; row < rows; row++) {
    for (let j = 0; j < width; j += 4) {
      const from = at(0, row * width + j);
      const to = at(dx, 2 * row * width + j);
      const gate = v128.load(gates + from);
      const slope = v128.load(dy + from);
      const ofGate = f32x4.mul(slope, v128.load(y + from));
      storeFirst(to, f32x4.mul(slope, gate), width - j);
      v128.store(at(to, width), f32x4.sub(ofGate, f32x4.mul(ofGate, gate)));
    }
  }
}
