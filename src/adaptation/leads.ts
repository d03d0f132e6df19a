// Finds electrode pairs whose leads were swapped, which flips the sign of all their correlations.
import { argMax, range, sum } from '../base/arrays';
import { symmetricEigen } from '../numeric/eigen';
import { zeros } from '../numeric/matrix';

/** Below this sum of products of correlations, a channel shares too little with the others to tell its sign. */
const LEAST_EVIDENCE = 0.03;
/** Of that evidence, this share more must speak for a reversal than against it. */
const LEAST_AGREEMENT = 0.6;

/** For each of the model's channels, -1 if its source is reversed. Reversing all changes nothing, so the fewer are named. */
export function leadSigns(
  calibrated: Float64Array,
  live: Float64Array,
  sources: number[],
  bad: readonly number[],
): number[] {
  const channels = sources.length;
  const products = zeros(channels, channels);
  for (const [i, a] of sources.entries()) {
    for (const [j, b] of sources.entries()) {
      if (i === j || bad.includes(a) || bad.includes(b)) continue;
      products.data[i * channels + j] = calibrated[i * channels + j] * live[a * channels + b];
    }
  }
  const { values, vectors } = symmetricEigen(products);
  const leading = argMax(values);
  const sides = range(channels).map((i): number => (vectors.data[leading * channels + i] < 0 ? -1 : 1));
  const sure = range(channels).filter((i) => {
    const votes = range(channels).map((j) => sides[i] * sides[j] * products.data[i * channels + j]);
    return sum(votes) > Math.max(LEAST_EVIDENCE, LEAST_AGREEMENT * sum(votes.map(Math.abs)));
  });
  const majority = sum(sure.map((i) => sides[i])) < 0 ? -1 : 1;
  return sides.map((side, i) => (sure.includes(i) && side !== majority ? -1 : 1));
}
