// The data transforms of Winograd's F(6, 3) along time, and their transposes (Lavin and Gray 2016).
// Its planes stand for the points 0, 1, -1, 2, -2, 1/2, -1/2 and infinity, so pairs share an even and an odd part.
// The series are [batch, time, inner, features], with features a multiple of 4. Their transform is [8, tiles, pitch], a
// tile for each six steps. `zeros` and `sink` are [features]: what steps outside a series read, and where they write.

import { at, madd } from '../../numeric/assembly/lib/simd';
import { loaded } from './lib/loaded';

const QUARTER = loaded(0.25);
const HALF = loaded(0.5);
const TWO = loaded(2);
const FOUR = loaded(4);
const MINUS_5_4 = loaded(-1.25);
const MINUS_5_2 = loaded(-2.5);
const MINUS_17_4 = loaded(-4.25);
const MINUS_5 = loaded(-5);
const PLUS_21_4 = loaded(5.25);

// @inline
function planeBytes(series: i32, time: i32, pitch: i32): usize {
  return at(0, series * ((time + 5) / 6) * pitch);
}

// @inline
function seriesOf(x: usize, index: i32, time: i32, inner: i32, features: i32): usize {
  return at(x, ((index / inner) * time * inner + (index % inner)) * features);
}

// @inline
function stepOr(outside: usize, series: usize, step: i32, time: i32, stride: i32): usize {
  return step >= 0 && step < time ? at(series, step * stride) : outside;
}

// @inline
function storePair(to: usize, plane: usize, even: v128, odd: v128): void {
  v128.store(to, f32x4.add(even, odd));
  v128.store(to + plane, f32x4.sub(even, odd));
}

// @inline
function evenOf(pair: usize, plane: usize): v128 {
  return f32x4.add(v128.load(pair), v128.load(pair + plane));
}

// @inline
function oddOf(pair: usize, plane: usize): v128 {
  return f32x4.sub(v128.load(pair), v128.load(pair + plane));
}

/** B' d, from the eight steps that each tile sees. */
export function fromInput(
  batch: i32,
  time: i32,
  inner: i32,
  features: i32,
  pitch: i32,
  x: usize,
  zeros: usize,
  v: usize,
): void {
  const plane = planeBytes(batch * inner, time, pitch);
  const stride = inner * features;
  for (let index = 0, tile = v; index < batch * inner; index++) {
    const series = seriesOf(x, index, time, inner, features);
    for (let step = 0; step < time; step += 6, tile = at(tile, pitch)) {
      const row0 = stepOr(zeros, series, step - 1, time, stride);
      const row1 = at(series, step * stride);
      const row2 = stepOr(zeros, series, step + 1, time, stride);
      const row3 = stepOr(zeros, series, step + 2, time, stride);
      const row4 = stepOr(zeros, series, step + 3, time, stride);
      const row5 = stepOr(zeros, series, step + 4, time, stride);
      const row6 = stepOr(zeros, series, step + 5, time, stride);
      const row7 = stepOr(zeros, series, step + 6, time, stride);
      for (let j: usize = 0, to = tile; j < at(0, features); j += 16, to += 16) {
        const d1 = v128.load(row1 + j);
        const d2 = v128.load(row2 + j);
        const d3 = v128.load(row3 + j);
        const d4 = v128.load(row4 + j);
        const d5 = v128.load(row5 + j);
        const d6 = v128.load(row6 + j);
        const middle = f32x4.mul(d3, MINUS_5_2);
        v128.store(to, madd(f32x4.sub(d4, d2), PLUS_21_4, f32x4.sub(v128.load(row0 + j), d6)));
        storePair(to + plane, plane, madd(d4, MINUS_17_4, f32x4.add(d2, d6)), madd(d3, MINUS_17_4, f32x4.add(d1, d5)));
        const evenTwo = madd(d4, MINUS_5_4, madd(d2, QUARTER, d6));
        storePair(to + 3 * plane, plane, evenTwo, madd(d1, HALF, madd(d5, TWO, middle)));
        const evenHalf = madd(d4, MINUS_5, madd(d2, FOUR, d6));
        storePair(to + 5 * plane, plane, evenHalf, madd(d1, TWO, madd(d5, HALF, middle)));
        v128.store(to + 7 * plane, madd(f32x4.sub(d3, d5), PLUS_21_4, f32x4.sub(v128.load(row7 + j), d1)));
      }
    }
  }
}

/** The transpose of `fromInput`. Neighbouring tiles share two steps. */
export function toInput(
  batch: i32,
  time: i32,
  inner: i32,
  features: i32,
  pitch: i32,
  dv: usize,
  zeros: usize,
  sink: usize,
  dx: usize,
): void {
  const plane = planeBytes(batch * inner, time, pitch);
  const stride = inner * features;
  for (let index = 0, tile = dv; index < batch * inner; index++) {
    const series = seriesOf(dx, index, time, inner, features);
    memory.copy(series, zeros, at(0, features));
    for (let step = 0; step < time; step += 6, tile = at(tile, pitch)) {
      const row0 = stepOr(sink, series, step - 1, time, stride);
      const row1 = at(series, step * stride);
      const row2 = stepOr(sink, series, step + 1, time, stride);
      const row3 = stepOr(sink, series, step + 2, time, stride);
      const row4 = stepOr(sink, series, step + 3, time, stride);
      const row5 = stepOr(sink, series, step + 4, time, stride);
      const row6 = stepOr(sink, series, step + 5, time, stride);
      const row7 = stepOr(sink, series, step + 6, time, stride);
      for (let j: usize = 0, from = tile; j < at(0, features); j += 16, from += 16) {
        const first = v128.load(from);
        const last = v128.load(from + 7 * plane);
        const evenOne = evenOf(from + plane, plane);
        const oddOne = oddOf(from + plane, plane);
        const evenTwo = evenOf(from + 3 * plane, plane);
        const oddTwo = oddOf(from + 3 * plane, plane);
        const evenHalf = evenOf(from + 5 * plane, plane);
        const oddHalf = oddOf(from + 5 * plane, plane);
        const ofFirst = f32x4.mul(first, PLUS_21_4);
        const ofLast = f32x4.mul(last, PLUS_21_4);
        v128.store(row0 + j, f32x4.add(v128.load(row0 + j), first));
        const shared = f32x4.add(v128.load(row1 + j), f32x4.sub(oddOne, last));
        v128.store(row1 + j, madd(oddTwo, HALF, madd(oddHalf, TWO, shared)));
        v128.store(row2 + j, madd(evenTwo, QUARTER, madd(evenHalf, FOUR, f32x4.sub(evenOne, ofFirst))));
        v128.store(row3 + j, madd(f32x4.add(oddTwo, oddHalf), MINUS_5_2, madd(oddOne, MINUS_17_4, ofLast)));
        v128.store(row4 + j, madd(evenTwo, MINUS_5_4, madd(evenHalf, MINUS_5, madd(evenOne, MINUS_17_4, ofFirst))));
        v128.store(row5 + j, madd(oddTwo, TWO, madd(oddHalf, HALF, f32x4.sub(oddOne, ofLast))));
        v128.store(row6 + j, f32x4.add(f32x4.add(evenTwo, evenHalf), f32x4.sub(evenOne, first)));
        v128.store(row7 + j, last);
      }
    }
  }
}

/** A' m + bias, or `floor` if that is more. Step i of a tile sums each plane times its point to the power i. */
export function toOutput(
  batch: i32,
  time: i32,
  inner: i32,
  features: i32,
  pitch: i32,
  m: usize,
  bias: usize,
  floor: f32,
  sink: usize,
  y: usize,
): void {
  const plane = planeBytes(batch * inner, time, pitch);
  const least = f32x4.splat(floor);
  const stride = inner * features;
  for (let index = 0, tile = m; index < batch * inner; index++) {
    const series = seriesOf(y, index, time, inner, features);
    for (let step = 0; step < time; step += 6, tile = at(tile, pitch)) {
      const row0 = at(series, step * stride);
      const row1 = stepOr(sink, series, step + 1, time, stride);
      const row2 = stepOr(sink, series, step + 2, time, stride);
      const row3 = stepOr(sink, series, step + 3, time, stride);
      const row4 = stepOr(sink, series, step + 4, time, stride);
      const row5 = stepOr(sink, series, step + 5, time, stride);
      for (let j: usize = 0, from = tile; j < at(0, features); j += 16, from += 16) {
        const evenOne = f32x4.add(evenOf(from + plane, plane), v128.load(bias + j));
        const oddOne = f32x4.add(oddOf(from + plane, plane), v128.load(bias + j));
        const evenTwo = evenOf(from + 3 * plane, plane);
        const oddTwo = f32x4.mul(oddOf(from + 3 * plane, plane), TWO);
        const evenHalf = evenOf(from + 5 * plane, plane);
        const oddHalf = f32x4.mul(oddOf(from + 5 * plane, plane), HALF);
        v128.store(
          row0 + j,
          f32x4.pmax(f32x4.add(f32x4.add(evenOne, v128.load(from)), f32x4.add(evenTwo, evenHalf)), least),
        );
        v128.store(row1 + j, f32x4.pmax(f32x4.add(oddOne, f32x4.add(oddTwo, oddHalf)), least));
        v128.store(row2 + j, f32x4.pmax(twoPowersUp(evenOne, evenTwo, evenHalf), least));
        v128.store(row3 + j, f32x4.pmax(twoPowersUp(oddOne, oddTwo, oddHalf), least));
        v128.store(
          row4 + j,
          f32x4.pmax(twoPowersUp(evenOne, f32x4.mul(evenTwo, FOUR), f32x4.mul(evenHalf, QUARTER)), least),
        );
        const withLast = f32x4.add(oddOne, v128.load(from + 7 * plane));
        v128.store(
          row5 + j,
          f32x4.pmax(twoPowersUp(withLast, f32x4.mul(oddTwo, FOUR), f32x4.mul(oddHalf, QUARTER)), least),
        );
      }
    }
  }
}

// @inline
function twoPowersUp(ofOne: v128, ofTwo: v128, ofHalf: v128): v128 {
  return madd(ofTwo, FOUR, madd(ofHalf, QUARTER, ofOne));
}

/** The transpose of `toOutput`: the steps are a polynomial's terms, and each plane is its value at a point. */
export function fromOutput(
  batch: i32,
  time: i32,
  inner: i32,
  features: i32,
  pitch: i32,
  dy: usize,
  zeros: usize,
  dm: usize,
): void {
  const plane = planeBytes(batch * inner, time, pitch);
  const stride = inner * features;
  for (let index = 0, tile = dm; index < batch * inner; index++) {
    const series = seriesOf(dy, index, time, inner, features);
    for (let step = 0; step < time; step += 6, tile = at(tile, pitch)) {
      const row0 = at(series, step * stride);
      const row1 = stepOr(zeros, series, step + 1, time, stride);
      const row2 = stepOr(zeros, series, step + 2, time, stride);
      const row3 = stepOr(zeros, series, step + 3, time, stride);
      const row4 = stepOr(zeros, series, step + 4, time, stride);
      const row5 = stepOr(zeros, series, step + 5, time, stride);
      for (let j: usize = 0, to = tile; j < at(0, features); j += 16, to += 16) {
        const y0 = v128.load(row0 + j);
        const y1 = v128.load(row1 + j);
        const y2 = v128.load(row2 + j);
        const y3 = v128.load(row3 + j);
        const y4 = v128.load(row4 + j);
        const y5 = v128.load(row5 + j);
        v128.store(to, y0);
        storePair(to + plane, plane, f32x4.add(f32x4.add(y0, y2), y4), f32x4.add(f32x4.add(y1, y3), y5));
        const oddTwo = f32x4.mul(madd(madd(y5, FOUR, y3), FOUR, y1), TWO);
        storePair(to + 3 * plane, plane, madd(madd(y4, FOUR, y2), FOUR, y0), oddTwo);
        const oddHalf = f32x4.mul(madd(madd(y5, QUARTER, y3), QUARTER, y1), HALF);
        storePair(to + 5 * plane, plane, madd(madd(y4, QUARTER, y2), QUARTER, y0), oddHalf);
        v128.store(to + 7 * plane, y5);
      }
    }
  }
}
