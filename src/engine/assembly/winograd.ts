// The data transforms of Winograd's F(4, 3) along time, and their transposes (Lavin and Gray 2016).
// A series is [batch, time, features], with features a multiple of 4. Its transform is [6, tiles, pitch], a tile for
// each four steps. `zeros` and `sink` are [features]: what steps outside the series read, and where they write.
import { at, madd } from './lib/simd';

// @inline
function stepOr(outside: usize, series: usize, step: i32, time: i32, features: i32): usize {
  return step >= 0 && step < time ? at(series, step * features) : outside;
}

/** a x factor + b */
// @inline
function scaled(a: v128, factor: f32, b: v128): v128 {
  return madd(a, f32x4.splat(factor), b);
}

/** B' d, from the six steps that each tile sees. */
export function fromInput(batch: i32, time: i32, features: i32, pitch: i32, x: usize, zeros: usize, v: usize): void {
  const plane = at(0, batch * ((time + 3) >> 2) * pitch);
  for (let index = 0, tile = v; index < batch; index++) {
    const series = at(x, index * time * features);
    for (let step = 0; step < time; step += 4, tile = at(tile, pitch)) {
      const row0 = stepOr(zeros, series, step - 1, time, features);
      const row1 = at(series, step * features);
      const row2 = stepOr(zeros, series, step + 1, time, features);
      const row3 = stepOr(zeros, series, step + 2, time, features);
      const row4 = stepOr(zeros, series, step + 3, time, features);
      const row5 = stepOr(zeros, series, step + 4, time, features);
      for (let j: usize = 0; j < at(0, features); j += 16) {
        const d1 = v128.load(row1 + j);
        const d2 = v128.load(row2 + j);
        const d3 = v128.load(row3 + j);
        const d4 = v128.load(row4 + j);
        const even = f32x4.sub(d4, d2);
        const odd = f32x4.sub(d3, d1);
        const evenFar = scaled(d2, -4, d4);
        const oddFar = scaled(d1, -4, d3);
        const twiceOdd = f32x4.add(odd, odd);
        v128.store(tile + j, scaled(f32x4.sub(d2, v128.load(row0 + j)), -4, even));
        v128.store(tile + j + plane, f32x4.add(evenFar, oddFar));
        v128.store(tile + j + 2 * plane, f32x4.sub(evenFar, oddFar));
        v128.store(tile + j + 3 * plane, f32x4.add(even, twiceOdd));
        v128.store(tile + j + 4 * plane, f32x4.sub(even, twiceOdd));
        v128.store(tile + j + 5 * plane, scaled(odd, -4, f32x4.sub(v128.load(row5 + j), d3)));
      }
    }
  }
}

/** The transpose of `fromInput`. Neighbouring tiles share two steps. */
export function toInput(
  batch: i32,
  time: i32,
  features: i32,
  pitch: i32,
  dv: usize,
  zeros: usize,
  sink: usize,
  dx: usize,
): void {
  const plane = at(0, batch * ((time + 3) >> 2) * pitch);
  for (let index = 0, tile = dv; index < batch; index++) {
    const series = at(dx, index * time * features);
    memory.copy(series, zeros, at(0, features));
    for (let step = 0; step < time; step += 4, tile = at(tile, pitch)) {
      const row0 = stepOr(sink, series, step - 1, time, features);
      const row1 = at(series, step * features);
      const row2 = stepOr(sink, series, step + 1, time, features);
      const row3 = stepOr(sink, series, step + 2, time, features);
      const row4 = stepOr(sink, series, step + 3, time, features);
      const row5 = stepOr(sink, series, step + 4, time, features);
      for (let j: usize = 0; j < at(0, features); j += 16) {
        const v0 = v128.load(tile + j);
        const v1 = v128.load(tile + j + plane);
        const v2 = v128.load(tile + j + 2 * plane);
        const v3 = v128.load(tile + j + 3 * plane);
        const v4 = v128.load(tile + j + 4 * plane);
        const v5 = v128.load(tile + j + 5 * plane);
        const evenFar = f32x4.add(v1, v2);
        const oddFar = f32x4.sub(v1, v2);
        const even = f32x4.add(f32x4.add(v3, v4), v0);
        const odd = scaled(v5, -4, f32x4.add(f32x4.sub(v3, v4), f32x4.sub(v3, v4)));
        v128.store(row0 + j, scaled(f32x4.neg(v0), -4, v128.load(row0 + j)));
        v128.store(row1 + j, scaled(oddFar, -4, f32x4.sub(v128.load(row1 + j), odd)));
        v128.store(row2 + j, scaled(f32x4.add(evenFar, v0), -4, f32x4.neg(even)));
        v128.store(row3 + j, f32x4.sub(f32x4.add(oddFar, odd), v5));
        v128.store(row4 + j, f32x4.add(evenFar, even));
        v128.store(row5 + j, v5);
      }
    }
  }
}

/** A' m + bias: four steps from each tile. */
export function toOutput(
  batch: i32,
  time: i32,
  features: i32,
  pitch: i32,
  m: usize,
  bias: usize,
  sink: usize,
  y: usize,
): void {
  const plane = at(0, batch * ((time + 3) >> 2) * pitch);
  for (let index = 0, tile = m; index < batch; index++) {
    const series = at(y, index * time * features);
    for (let step = 0; step < time; step += 4, tile = at(tile, pitch)) {
      const row0 = at(series, step * features);
      const row1 = stepOr(sink, series, step + 1, time, features);
      const row2 = stepOr(sink, series, step + 2, time, features);
      const row3 = stepOr(sink, series, step + 3, time, features);
      for (let j: usize = 0; j < at(0, features); j += 16) {
        // The second plane reaches every step with a factor of 1.
        const m1 = f32x4.add(v128.load(tile + j + plane), v128.load(bias + j));
        const m2 = v128.load(tile + j + 2 * plane);
        const m3 = v128.load(tile + j + 3 * plane);
        const m4 = v128.load(tile + j + 4 * plane);
        const even = f32x4.add(m1, m2);
        const odd = f32x4.sub(m1, m2);
        const evenFar = f32x4.add(m3, m4);
        const oddFar = f32x4.add(f32x4.sub(m3, m4), f32x4.sub(m3, m4));
        v128.store(row0 + j, f32x4.add(f32x4.add(even, evenFar), v128.load(tile + j)));
        v128.store(row1 + j, f32x4.add(odd, oddFar));
        v128.store(row2 + j, scaled(evenFar, 4, even));
        v128.store(row3 + j, scaled(oddFar, 4, f32x4.add(odd, v128.load(tile + j + 5 * plane))));
      }
    }
  }
}

/** The transpose of `toOutput`. */
export function fromOutput(batch: i32, time: i32, features: i32, pitch: i32, dy: usize, zeros: usize, dm: usize): void {
  const plane = at(0, batch * ((time + 3) >> 2) * pitch);
  for (let index = 0, tile = dm; index < batch; index++) {
    const series = at(dy, index * time * features);
    for (let step = 0; step < time; step += 4, tile = at(tile, pitch)) {
      const row0 = at(series, step * features);
      const row1 = stepOr(zeros, series, step + 1, time, features);
      const row2 = stepOr(zeros, series, step + 2, time, features);
      const row3 = stepOr(zeros, series, step + 3, time, features);
      for (let j: usize = 0; j < at(0, features); j += 16) {
        const y0 = v128.load(row0 + j);
        const y1 = v128.load(row1 + j);
        const y2 = v128.load(row2 + j);
        const y3 = v128.load(row3 + j);
        const even = f32x4.add(y0, y2);
        const odd = f32x4.add(y1, y3);
        const evenFar = scaled(y2, 4, y0);
        const oddFar = f32x4.add(scaled(y3, 4, y1), scaled(y3, 4, y1));
        v128.store(tile + j, y0);
        v128.store(tile + j + plane, f32x4.add(even, odd));
        v128.store(tile + j + 2 * plane, f32x4.sub(even, odd));
        v128.store(tile + j + 3 * plane, f32x4.add(evenFar, oddFar));
        v128.store(tile + j + 4 * plane, f32x4.sub(evenFar, oddFar));
        v128.store(tile + j + 5 * plane, y3);
      }
    }
  }
}
