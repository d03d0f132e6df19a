// The median by quickselect, in linear time; sorting would be half the cost of wavelet denoising.
import { selectInPlace } from '../../base/arrays';

/** Reorders `values`. */
export function medianInPlace(values: Float64Array): number {
  const middle = values.length >> 1;
  selectInPlace(values, middle);
  if (values.length % 2 === 1) return values[middle];
  let below = values[0];
  for (let i = 1; i < middle; i++) if (values[i] > below) below = values[i];
  return (below + values[middle]) / 2;
}
