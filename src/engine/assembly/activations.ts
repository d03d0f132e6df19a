// Activations and gates. Rows are written in order, so a store may run into the next.

import { at, madd, relu, storeFirst } from '../../numeric/assembly/lib/simd';
import { ONE, powerOfTwo, sigmoid } from './lib/exp';
import { loaded } from './lib/loaded';

const HALF = loaded(0.5);
const BELL_POWER = loaded(-0.5 * Mathf.LOG2E);
const BELL_HEIGHT = loaded(0.39894228);
/** Abramowitz and Stegun 26.2.17, the normal distribution's tail. Its terms here include the bell's height. */
const TAIL_SCALE = loaded(0.2316419);
const TAIL1 = loaded(0.1274148);
const TAIL2 = loaded(-0.1422484);
const TAIL3 = loaded(0.7107069);
const TAIL4 = loaded(-0.726576);
const TAIL5 = loaded(0.5307027);

/** Also gives the derivative. Two short loops keep more work in flight than one long one. */
export function gelu(count: i32, x: usize, y: usize, slopes: usize): void {
  for (let start: usize = 0; start < at(0, count); start += 4096) {
    const end = min(start + 4096, at(0, count));
    for (let i = start; i < end; i += 16) {
      const value = v128.load(x + i);
      v128.store(slopes + i, powerOfTwo(f32x4.mul(f32x4.mul(value, value), BELL_POWER)));
      v128.store(y + i, f32x4.div(ONE, madd(f32x4.abs(value), TAIL_SCALE, ONE)));
    }
    for (let i = start; i < end; i += 16) {
      const value = v128.load(x + i);
      const bell = v128.load(slopes + i);
      const t = v128.load(y + i);
      const series = madd(madd(madd(madd(t, TAIL5, TAIL4), t, TAIL3), t, TAIL2), t, TAIL1);
      const fromMiddle = f32x4.sub(HALF, f32x4.mul(series, f32x4.mul(t, bell)));
      const share = f32x4.add(HALF, v128.xor(fromMiddle, v128.xor(value, f32x4.abs(value))));
      v128.store(y + i, f32x4.mul(value, share));
      v128.store(slopes + i, madd(f32x4.mul(value, bell), BELL_HEIGHT, share));
    }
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
