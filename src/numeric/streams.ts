// The kernels of assembly/streams.ts. They also have a build without SIMD, so that any machine can filter and record.
import { scratchOf } from './scratch';

/** Longer signal passes through in pieces, since the scratch space never shrinks. */
export const PIECE_VALUES = 2 ** 13;

export const streamsWithRoom = scratchOf<'addOuterProduct' | 'allFinite' | 'filterSections'>([
  'streams.simd',
  'streams.scalar',
]);

export function allFinite(values: Float32Array): boolean {
  const { kernels, singles } = streamsWithRoom(4 * PIECE_VALUES);
  for (let start = 0; start < values.length; start += PIECE_VALUES) {
    const piece = values.subarray(start, start + PIECE_VALUES);
    singles.set(piece);
    if (!kernels.allFinite(0, piece.length)) return false;
  }
  return true;
}
