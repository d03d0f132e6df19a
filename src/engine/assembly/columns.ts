// Kernels that treat each column of [rows, columns] alike. Rows are written in order, so a store may run into the next.
import { at, madd, relu } from '../../numeric/assembly/lib/simd';

/** y[count, columns] = gain x the sum over the rows of x[count, rows, columns]. */
export function sumRows(count: i32, rows: i32, columns: i32, x: usize, gain: f32, y: usize): void {
  const stride = at(0, columns);
  for (let index = 0; index < count; index++) {
    const to = at(y, index * columns);
    for (let j: usize = 0; j < stride; j += 64) {
      let sum0 = f32x4.splat(0);
      let sum1 = sum0;
      let sum2 = sum0;
      let sum3 = sum0;
      for (let i = 0, from = at(x, index * rows * columns) + j; i < rows; i++, from += stride) {
        sum0 = f32x4.add(sum0, v128.load(from));
        sum1 = f32x4.add(sum1, v128.load(from, 16));
        sum2 = f32x4.add(sum2, v128.load(from, 32));
        sum3 = f32x4.add(sum3, v128.load(from, 48));
      }
      v128.store(to + j, f32x4.mul(sum0, f32x4.splat(gain)));
      v128.store(to + j, f32x4.mul(sum1, f32x4.splat(gain)), 16);
      v128.store(to + j, f32x4.mul(sum2, f32x4.splat(gain)), 32);
      v128.store(to + j, f32x4.mul(sum3, f32x4.splat(gain)), 48);
    }
  }
}

/** y[count, rows, columns] = gain x x[count, columns] in every row. */
export function repeatRows(count: i32, rows: i32, columns: i32, x: usize, gain: f32, y: usize): void {
  for (let row = 0; row < count * rows; row++) {
    const from = at(x, (row / rows) * columns);
    const to = at(y, row * columns);
    for (let j: usize = 0; j < at(0, columns); j += 16)
      v128.store(to + j, f32x4.mul(v128.load(from + j), f32x4.splat(gain)));
  }
}

/** `scaling` is [4, columns]: the lowest and highest value, the mean, and the gain. */
export function scale(rows: i32, columns: i32, x: usize, scaling: usize, y: usize): void {
  const stride = at(0, columns);
  for (let row: usize = 0; row < at(0, rows * columns); row += stride) {
    for (let j: usize = 0; j < stride; j += 16) {
      const raised = f32x4.pmax(v128.load(x + row + j), v128.load(scaling + j));
      const centred = f32x4.sub(
        f32x4.pmin(raised, v128.load(scaling + stride + j)),
        v128.load(scaling + 2 * stride + j),
      );
      v128.store(y + row + j, f32x4.mul(centred, v128.load(scaling + 3 * stride + j)));
    }
  }
}

/** `moments` is [2, columns]: the mean and the biased variance. */
export function columnMoments(rows: i32, columns: i32, x: usize, moments: usize): void {
  const stride = at(0, columns);
  sumRows(1, rows, columns, x, 1 / (rows as f32), moments);
  for (let j: usize = 0; j < stride; j += 16) {
    const mean = v128.load(moments + j);
    let sum = f32x4.splat(0);
    for (let i = j; i < at(0, rows * columns); i += stride) {
      const centred = f32x4.sub(v128.load(x + i), mean);
      sum = madd(centred, centred, sum);
    }
    v128.store(moments + stride + j, f32x4.div(sum, f32x4.splat(rows as f32)));
  }
}

// @inline
function inverseDeviation(variance: usize, epsilon: f32): v128 {
  return f32x4.div(f32x4.splat(1), f32x4.sqrt(f32x4.add(v128.load(variance), f32x4.splat(epsilon))));
}

/** `work` is [columns]. */
export function batchNorm(
  rows: i32,
  columns: i32,
  x: usize,
  moments: usize,
  gain: usize,
  shift: usize,
  epsilon: f32,
  rectify: bool,
  work: usize,
  y: usize,
): void {
  const stride = at(0, columns);
  for (let j: usize = 0; j < stride; j += 16) {
    v128.store(work + j, f32x4.mul(v128.load(gain + j), inverseDeviation(moments + stride + j, epsilon)));
  }
  for (let row: usize = 0; row < at(0, rows * columns); row += stride) {
    for (let j: usize = 0; j < stride; j += 16) {
      const value = madd(
        f32x4.sub(v128.load(x + row + j), v128.load(moments + j)),
        v128.load(work + j),
        v128.load(shift + j),
      );
      v128.store(y + row + j, rectify ? relu(value) : value);
    }
  }
}

/** Includes the way through the moments. `work` is [columns]. */
export function batchNormGradient(
  rows: i32,
  columns: i32,
  x: usize,
  moments: usize,
  gain: usize,
  epsilon: f32,
  dy: usize,
  work: usize,
  dx: usize,
  dGain: usize,
  dShift: usize,
): void {
  const stride = at(0, columns);
  const end = at(0, rows * columns);
  sumRows(1, rows, columns, dy, 1, dShift);
  for (let j: usize = 0; j < stride; j += 16) {
    const mean = v128.load(moments + j);
    let sum = f32x4.splat(0);
    for (let i = j; i < end; i += stride) sum = madd(f32x4.sub(v128.load(x + i), mean), v128.load(dy + i), sum);
    v128.store(work + j, inverseDeviation(moments + stride + j, epsilon));
    v128.store(dGain + j, f32x4.mul(sum, v128.load(work + j)));
  }
  const share = f32x4.splat(-1 / (rows as f32));
  for (let row: usize = 0; row < end; row += stride) {
    for (let j: usize = 0; j < stride; j += 16) {
      const inverse = v128.load(work + j);
      const normal = f32x4.mul(f32x4.sub(v128.load(x + row + j), v128.load(moments + j)), inverse);
      const slope = madd(madd(normal, v128.load(dGain + j), v128.load(dShift + j)), share, v128.load(dy + row + j));
      v128.store(dx + row + j, f32x4.mul(slope, f32x4.mul(inverse, v128.load(gain + j))));
    }
  }
}
