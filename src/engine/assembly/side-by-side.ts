// Copies rows between matrices of different widths.
import { at } from '../../numeric/assembly/lib/simd';

export function copyRows(rows: i32, columns: i32, x: usize, xRow: i32, y: usize, yRow: i32): void {
  for (let row = 0; row < rows; row++) memory.copy(at(y, row * yRow), at(x, row * xRow), at(0, columns));
}
