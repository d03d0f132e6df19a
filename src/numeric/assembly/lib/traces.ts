// Statistics of each channel of a window, in float32, which `layOut` holds as [panels, depth, 8 channels].
import { at, keepFirst, madd } from './simd';

const ROW_BYTES: usize = 32;

/** Copies a window of [depth, channels] into panels, padded with zeros. Returns its largest magnitude. */
export function layOut(window: usize, channels: i32, depth: i32, traces: usize): f32 {
  const all = i32x4.splat(-1);
  let mostLow = f32x4.splat(0);
  let mostHigh = mostLow;
  for (let channel = 0, to = traces; channel < channels; channel += 8) {
    const keepLow = keepFirst(all, channels - channel);
    const keepHigh = keepFirst(all, channels - channel - 4);
    const end = at(to, 8 * depth);
    for (let from = at(window, channel); to < end; from = at(from, channels), to += ROW_BYTES) {
      const low = v128.and(v128.load(from), keepLow);
      const high = v128.and(v128.load(from, 16), keepHigh);
      v128.store(to, low);
      v128.store(to, high, 16);
      mostLow = f32x4.pmax(mostLow, f32x4.abs(low));
      mostHigh = f32x4.pmax(mostHigh, f32x4.abs(high));
    }
  }
  let most = f32x4.pmax(mostLow, mostHigh);
  most = f32x4.pmax(most, v128.shuffle<f32>(most, most, 2, 3, 0, 1));
  return max<f32>(f32x4.extract_lane(most, 0), f32x4.extract_lane(most, 1));
}

export function scale(values: usize, count: i32, gain: f32): void {
  const gains = f32x4.splat(gain);
  for (let to = values; to < at(values, count); to += ROW_BYTES) {
    v128.store(to, f32x4.mul(v128.load(to), gains));
    v128.store(to, f32x4.mul(v128.load(to, 16), gains), 16);
  }
}

/** [3, 8 x panels]: the sums of magnitudes of the rows, of their steps, and of the steps' steps. */
export function sumMagnitudes(traces: usize, panels: i32, depth: i32, sums: usize): void {
  const orderBytes = at(0, 8 * panels);
  for (let quad = 0; quad < 2 * panels; quad++) {
    const start = at(traces, 8 * depth * (quad >> 1) + 4 * (quad & 1));
    const first = v128.load(start);
    let last = depth > 1 ? v128.load(start, 32) : first;
    let lastStep = f32x4.sub(last, first);
    let ofValues = depth > 1 ? f32x4.add(f32x4.abs(first), f32x4.abs(last)) : f32x4.abs(first);
    let ofSteps = f32x4.abs(lastStep);
    let ofBends = f32x4.splat(0);
    for (let from = start + 2 * ROW_BYTES; from < at(start, 8 * depth); from += ROW_BYTES) {
      const value = v128.load(from);
      const step = f32x4.sub(value, last);
      ofValues = f32x4.add(ofValues, f32x4.abs(value));
      ofSteps = f32x4.add(ofSteps, f32x4.abs(step));
      ofBends = f32x4.add(ofBends, f32x4.abs(f32x4.sub(step, lastStep)));
      last = value;
      lastStep = step;
    }
    v128.store(at(sums, 4 * quad), ofValues);
    v128.store(at(sums, 4 * quad) + orderBytes, ofSteps);
    v128.store(at(sums, 4 * quad) + 2 * orderBytes, ofBends);
  }
}

/** [3, 8 x panels]: the sums of squares of the rows from the third on, of their steps, and of the steps' steps. */
export function sumSquares(traces: usize, panels: i32, depth: i32, sums: usize): void {
  const orderBytes = at(0, 8 * panels);
  for (let quad = 0; quad < 2 * panels; quad++) {
    const start = at(traces, 8 * depth * (quad >> 1) + 4 * (quad & 1));
    let last = v128.load(start, 32);
    let lastStep = f32x4.sub(last, v128.load(start));
    let ofValues = f32x4.splat(0);
    let ofSteps = ofValues;
    let ofBends = ofValues;
    for (let from = start + 2 * ROW_BYTES; from < at(start, 8 * depth); from += ROW_BYTES) {
      const value = v128.load(from);
      const step = f32x4.sub(value, last);
      const bend = f32x4.sub(step, lastStep);
      // A separate addition waits less on itself than a fused one would.
      ofValues = f32x4.add(ofValues, f32x4.mul(value, value));
      ofSteps = f32x4.add(ofSteps, f32x4.mul(step, step));
      ofBends = f32x4.add(ofBends, f32x4.mul(bend, bend));
      last = value;
      lastStep = step;
    }
    v128.store(at(sums, 4 * quad), ofValues);
    v128.store(at(sums, 4 * quad) + orderBytes, ofSteps);
    v128.store(at(sums, 4 * quad) + 2 * orderBytes, ofBends);
  }
}

/** Four sums of products: of the four floats at `first` in each row with the four at `second`. */
export function sumProducts(first: usize, second: usize, depth: i32, sums: usize): void {
  const end = at(0, 8 * depth);
  let a = f32x4.splat(0);
  let b = a;
  let c = a;
  let d = a;
  let row: usize = 0;
  for (; row + 4 * ROW_BYTES <= end; row += 4 * ROW_BYTES) {
    a = madd(v128.load(first + row), v128.load(second + row), a);
    b = madd(v128.load(first + row, 32), v128.load(second + row, 32), b);
    c = madd(v128.load(first + row, 64), v128.load(second + row, 64), c);
    d = madd(v128.load(first + row, 96), v128.load(second + row, 96), d);
  }
  for (; row < end; row += ROW_BYTES) a = madd(v128.load(first + row), v128.load(second + row), a);
  v128.store(sums, f32x4.add(f32x4.add(a, b), f32x4.add(c, d)));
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
