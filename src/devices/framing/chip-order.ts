// Tells which status word is the first chip's. Nothing in the bytes says so; these are the clues that remain.
import { groupBy, mean, range } from '../../base/arrays';
import type { Search } from './alignment';
import { stepBits } from './frame-layout';

/** A slip this small is taken at face value, not as the same slip plus whole chips. */
const SMALL_SLIP_BYTES = 3;
/** A sample continues an earlier one if the step is at most this many bits above the usual. */
const CONTINUITY_BITS = 3;
const AGREEING_READS = 3;

export interface Clues extends Search {
  /** Where reads from the port ended. A bridge writes whole frames, so most end with one. */
  readEnds: number[];
  /** No more bytes are coming for now. */
  quiet: boolean;
}

/** Electrodes differ in offset, so chips out of order make the signal jump. */
function continuing({ layout, bytes, frames, last }: Search, starts: number[]): number[] {
  if (!last || frames < 3) return starts;
  const { frameBytes } = layout;
  const placesFrom = (start: number): number[] => range(frames - 1).map((frame) => start + frame * frameBytes);
  const usual = mean(placesFrom(starts[0]).map((at) => stepBits(layout, bytes, at, bytes, at + frameBytes)));
  // Any frame of the stretch will do, because the first may still be damaged.
  const smooth = starts.filter((start) =>
    placesFrom(start).some((at) => stepBits(layout, last, 0, bytes, at) <= usual + CONTINUITY_BITS),
  );
  return smooth.length > 0 ? smooth : starts;
}

/**
 * The first chip's status word at or after `start`, which is some chip's and lies `slipBytes` from where a frame
 * was expected. Undefined while the clues leave it open.
 */
export function firstChipFrom(clues: Clues, start: number, slipBytes: number): number | undefined {
  const { layout, bytes, last, readEnds, quiet } = clues;
  const { frameBytes, periodBytes } = layout;
  const rotations = range(frameBytes / periodBytes).map((index) => start + index * periodBytes);
  const starts = continuing(clues, rotations);
  if (starts.length === 1) return starts[0];
  if (starts[0] === start && Math.abs(slipBytes) <= (last ? SMALL_SLIP_BYTES : 0)) return start;

  const endingAt = (end: number): number | undefined => starts.find((first) => (end - first) % frameBytes === 0);
  const ends = readEnds.filter((end) => end > start);
  for (const [first, agreeing] of groupBy(ends, endingAt)) {
    if (first !== undefined && agreeing.length >= AGREEING_READS && 2 * agreeing.length > ends.length) return first;
  }
  return quiet ? endingAt(bytes.length) : undefined;
}
