// One time step of an LSTM for a batch. `gates` is [batch, time, 4, width]: input, forget, candidate, output.
// `cells` and `hidden` are [batch, time, width].

import { at, madd, storeFirst } from '../../numeric/assembly/lib/simd';
import { sigmoid, tanh } from './lib/exp';

/** `gates` holds the recurrent part of the step's sums, and is left with the gates' values. */
export function lstmStep(
  batch: i32,
  time: i32,
  width: i32,
  step: i32,
  x: usize,
  gates: usize,
  cells: usize,
  hidden: usize,
): void {
  const part = at(0, width);
  for (let index = 0; index < batch; index++) {
    for (let j = 0; j < width; j += 4) {
      const gate = at(0, 4 * (index * time + step) * width + j);
      const state = at(0, (index * time + step) * width + j);
      const input = sigmoid(sumAt(x, gates, gate));
      const forget = sigmoid(sumAt(x, gates, gate + part));
      const candidate = tanh(sumAt(x, gates, gate + 2 * part));
      const output = sigmoid(sumAt(x, gates, gate + 3 * part));
      const cell = madd(forget, cellBefore(step, cells + state, part), f32x4.mul(input, candidate));
      storeGates(gates + gate, part, width - j, input, forget, candidate, output);
      storeFirst(cells + state, cell, width - j);
      storeFirst(hidden + state, f32x4.mul(output, tanh(cell)), width - j);
    }
  }
}

/**
 * Steps are taken from the last. `dHidden` and `dCell` are [batch, width]: what the step after passed back.
 * `dCell` is left with what this one passes back.
 */
export function lstmStepGradient(
  batch: i32,
  time: i32,
  width: i32,
  step: i32,
  gates: usize,
  cells: usize,
  dy: usize,
  dHidden: usize,
  dCell: usize,
  dx: usize,
): void {
  const part = at(0, width);
  const one = f32x4.splat(1);
  for (let index = 0; index < batch; index++) {
    for (let j = 0; j < width; j += 4) {
      const gate = at(0, 4 * (index * time + step) * width + j);
      const state = at(0, (index * time + step) * width + j);
      const carried = at(0, index * width + j);
      const input = v128.load(gates + gate);
      const forget = v128.load(gates + gate + part);
      const candidate = v128.load(gates + gate + 2 * part);
      const output = v128.load(gates + gate + 3 * part);
      const squashed = tanh(v128.load(cells + state));
      const ofHidden = f32x4.mul(faded(f32x4.add(v128.load(dy + state), v128.load(dHidden + carried))), output);
      const ofCell = faded(madd(ofHidden, f32x4.sub(one, f32x4.mul(squashed, squashed)), v128.load(dCell + carried)));
      const ofInput = f32x4.mul(ofCell, input);
      const ofEarlier = f32x4.mul(ofCell, forget);
      storeGates(
        dx + gate,
        part,
        width - j,
        f32x4.mul(f32x4.mul(ofInput, candidate), f32x4.sub(one, input)),
        f32x4.mul(f32x4.mul(ofEarlier, cellBefore(step, cells + state, part)), f32x4.sub(one, forget)),
        f32x4.mul(ofInput, f32x4.sub(one, f32x4.mul(candidate, candidate))),
        f32x4.mul(f32x4.mul(ofHidden, squashed), f32x4.sub(one, output)),
      );
      storeFirst(dCell + carried, ofEarlier, width - j);
    }
  }
}

// @inline
function sumAt(a: usize, b: usize, offset: usize): v128 {
  return f32x4.add(v128.load(a + offset), v128.load(b + offset));
}

// @inline
function cellBefore(step: i32, cell: usize, stride: usize): v128 {
  return step > 0 ? v128.load(cell - stride) : f32x4.splat(0);
}

// @inline
function storeGates(to: usize, part: usize, count: i32, a: v128, b: v128, c: v128, d: v128): void {
  storeFirst(to, a, count);
  storeFirst(to + part, b, count);
  storeFirst(to + 2 * part, c, count);
  storeFirst(to + 3 * part, d, count);
}

/** Over hundreds of steps a slope would shrink into subnormal numbers, which are slow on many processors. */
// @inline
function faded(slopes: v128): v128 {
  return v128.andnot(slopes, f32x4.lt(f32x4.abs(slopes), f32x4.splat(1e-20)));
}
