// Matrix products and transposes.
import { at, transposeBlock } from '../../numeric/assembly/lib/simd';

export { gemm, gemmPacked, gemmSparse } from '../../numeric/assembly/lib/gemm';
export { pack } from '../../numeric/assembly/lib/pack';

const STRIP: i32 = 16;

/** [count, rows, columns] to [count, columns, rows], in strips that fill whole cache lines. */
export function transpose(count: i32, rows: i32, columns: i32, x: usize, y: usize): void {
  const wholeRows = rows & -4;
  const wholeColumns = columns & -4;
  for (let index = 0; index < count; index++) {
    const from = at(x, index * rows * columns);
    const to = at(y, index * rows * columns);
    for (let strip = 0; strip < wholeRows; strip += STRIP) {
      for (let j = 0; j < wholeColumns; j += 4) {
        for (let i = strip; i < min(strip + STRIP, wholeRows); i += 4) {
          transposeBlock(at(from, i * columns + j), at(0, columns), at(to, j * rows + i), at(0, rows));
        }
      }
    }
    for (let i = 0; i < rows; i++) {
      for (let j = i < wholeRows ? wholeColumns : 0; j < columns; j++) {
        store<f32>(at(to, j * rows + i), load<f32>(at(from, i * columns + j)));
      }
    }
  }
}
