// Picks a bounded number of windows, spread evenly over time, gestures and subjects.
import { groupBy, range } from '../base/arrays';
import type { Dataset } from './dataset';

export function evenlySpaced<T>(items: readonly T[], limit: number): T[] {
  const count = Math.min(limit, items.length);
  return range(count).map((i) => items[Math.floor(((i + 0.5) * items.length) / count)]);
}

/** At most `limit` windows, in time order. Gestures share the limit equally; what a rare one cannot use goes to the rest. */
export function balancedSample(data: Dataset, limit: number): number[] {
  const groups = [...groupBy(range(data.size), (index) => data.labels[index]).values()];
  let left = limit;
  return groups
    .sort((a, b) => a.length - b.length)
    .flatMap((group, done) => {
      const picked = evenlySpaced(group, Math.floor(left / (groups.length - done)));
      left -= picked.length;
      return picked;
    })
    .sort((a, b) => a - b);
}
