// Lays a matrix out in panels of eight columns, which the products and the window statistics read in order.
import { at, transposeBlock } from './simd';

export const PANEL: i32 = 8;

/** Lays B out as [ceil(n / 8), k, 8], padded with zeros. */
export function pack(k: i32, n: i32, b: usize, bRow: i32, bColumn: i32, packed: usize): void {
  const rowBytes = at(0, bRow);
  const columnBytes = at(0, bColumn);
  for (let column = 0; column < n; column += PANEL) {
    const width = min(PANEL, n - column);
    let from = at(b, column * bColumn);
    let to = at(packed, column * k);
    const end = at(to, PANEL * k);
    if (bColumn === 1) {
      const keepLow = i32x4.lt_s(i32x4(0, 1, 2, 3), i32x4.splat(width));
      const keepHigh = i32x4.lt_s(i32x4(4, 5, 6, 7), i32x4.splat(width));
      for (; to < end; from += rowBytes, to += 32) {
        v128.store(to, v128.and(v128.load(from), keepLow));
        v128.store(to, v128.and(v128.load(from, 16), keepHigh), 16);
      }
    } else if (bRow === 1 && width === PANEL) {
      for (; to + 128 <= end; from += 16, to += 128) {
        transposeBlock(from, columnBytes, to, 32);
        transposeBlock(from + 4 * columnBytes, columnBytes, to + 16, 32);
      }
    }
    for (; to < end; from += rowBytes, to += 32) {
      for (let j = 0; j < PANEL; j++) store<f32>(at(to, j), j < width ? load<f32>(at(from, j * bColumn)) : 0);
    }
  }
}
