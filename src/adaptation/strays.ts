// Finds holds that are none of the gestures, such as a tugged cable or a burst of garbled samples.
import { mean, median, range } from '../base/arrays';
import { type Matrix, rowOf } from '../numeric/matrix';
import { squaredDistance } from './matching';

/** A stray is this many times as far from its gesture as the middle hold is. */
const LEAST_RATIO = 2;

/**
 * Matching must name every hold, so a stray takes a gesture's name and pushes that gesture to another. Its own gesture
 * is further from it than any two calibrated gestures are from each other. Holds and means are whitened.
 * `levels` are the holds' log amplitudes.
 */
export function straysAmong(
  holds: Matrix<Float64Array>,
  means: Matrix<Float64Array>,
  labels: number[],
  levels: number[],
): number[] {
  const offsets = labels.map((label, row) => rowOf(holds, row).map((value, i) => value - rowOf(means, label)[i]));
  // Medians, since the strays would pull a mean towards them.
  const shared = Float64Array.from(range(holds.columns), (i) => median(offsets.map((offset) => offset[i])));
  const distances = offsets.map((offset) => squaredDistance(offset, shared));
  const gaps = range(means.rows).flatMap((a) => range(a).map((b) => squaredDistance(rowOf(means, a), rowOf(means, b))));
  const limit = gaps.reduce((most, gap) => Math.max(most, gap), LEAST_RATIO ** 2 * median(distances));
  // A disturbance adds signal. A quiet hold that is far off is rest over new noise, which is worth learning.
  const usualLevel = mean(levels);
  return range(holds.rows).filter((row) => distances[row] > limit && levels[row] > usualLevel);
}
