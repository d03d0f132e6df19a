// Statistics of each channel of a window, in float32. `pack` has laid the window out as [panels, depth, 8 channels].
import { at, madd } from './simd';

const ROW_BYTES: usize = 32;

/** `count` is a multiple of 8. */
export function largestMagnitude(values: usize, count: i32): f32 {
  let low = f32x4.splat(0);
  let high = low;
  for (let from = values; from < at(values, count); from += ROW_BYTES) {
    low = f32x4.pmax(low, f32x4.abs(v128.load(from)));
    high = f32x4.pmax(high, f32x4.abs(v128.load(from, 16)));
  }
  low = f32x4.pmax(low, high);
  low = f32x4.pmax(low, v128.shuffle<f32>(low, low, 2, 3, 0, 1));
  return max<f32>(f32x4.extract_lane(low, 0), f32x4.extract_lane(low, 1));
}

export function scale(values: usize, count: i32, gain: f32): void {
  const gains = f32x4.splat(gain);
  for (let to = values; to < at(values, count); to += ROW_BYTES) {
    v128.store(to, f32x4.mul(v128.load(to), gains));
    v128.store(to, f32x4.mul(v128.load(to, 16), gains), 16);
  }
}

export function sumMagnitudes(traces: usize, panels: i32, depth: i32, sums: usize): void {
  for (let panel = 0, from = traces; panel < panels; panel++) {
    let low = f32x4.splat(0);
    let high = low;
    for (const end = at(from, 8 * depth); from < end; from += ROW_BYTES) {
      low = f32x4.add(low, f32x4.abs(v128.load(from)));
      high = f32x4.add(high, f32x4.abs(v128.load(from, 16)));
    }
    v128.store(at(sums, 8 * panel), low);
    v128.store(at(sums, 8 * panel), high, 16);
  }
}

/** Of the rows from `first` on. */
export function sumSquares(traces: usize, panels: i32, depth: i32, first: i32, sums: usize): void {
  for (let panel = 0; panel < panels; panel++) {
    const end = at(traces, 8 * depth * (panel + 1));
    let low = f32x4.splat(0);
    let high = low;
    for (let from = at(traces, 8 * (depth * panel + first)); from < end; from += ROW_BYTES) {
      low = madd(v128.load(from), v128.load(from), low);
      high = madd(v128.load(from, 16), v128.load(from, 16), high);
    }
    v128.store(at(sums, 8 * panel), low);
    v128.store(at(sums, 8 * panel), high, 16);
  }
}

/** Of the first `length` rows. They count from the first, so a large offset costs no precision and a flat channel gives 0. */
export function removeMeans(traces: usize, panels: i32, depth: i32, length: i32): void {
  for (let panel = 0; panel < panels; panel++) {
    const start = at(traces, 8 * depth * panel);
    const end = at(start, 8 * length);
    const firstLow = v128.load(start);
    const firstHigh = v128.load(start, 16);
    let low = f32x4.splat(0);
    let high = low;
    for (let from = start; from < end; from += ROW_BYTES) {
      low = f32x4.add(low, f32x4.sub(v128.load(from), firstLow));
      high = f32x4.add(high, f32x4.sub(v128.load(from, 16), firstHigh));
    }
    low = f32x4.div(low, f32x4.splat(<f32>length));
    high = f32x4.div(high, f32x4.splat(<f32>length));
    for (let to = start; to < end; to += ROW_BYTES) {
      v128.store(to, f32x4.sub(f32x4.sub(v128.load(to), firstLow), low));
      v128.store(to, f32x4.sub(f32x4.sub(v128.load(to, 16), firstHigh), high), 16);
    }
  }
}

/** Replaces the first `length` rows by their steps, and the row that this frees by zeros. */
export function difference(traces: usize, panels: i32, depth: i32, length: i32): void {
  for (let panel = 0; panel < panels; panel++) {
    let to = at(traces, 8 * depth * panel);
    for (const last = at(to, 8 * (length - 1)); to < last; to += ROW_BYTES) {
      v128.store(to, f32x4.sub(v128.load(to, 32), v128.load(to)));
      v128.store(to, f32x4.sub(v128.load(to, 48), v128.load(to, 16)), 16);
    }
    v128.store(to, f32x4.splat(0));
    v128.store(to, f32x4.splat(0), 16);
  }
}
