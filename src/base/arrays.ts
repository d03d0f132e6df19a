// Small operations on lists that JavaScript lacks.

export function range(count: number): number[] {
  // Several times as fast as Array.from, which counts where the event loop lists a dataset's windows.
  const indices = new Array<number>(count >= 1 ? Math.floor(count) : 0);
  for (let index = 0; index < indices.length; index++) indices[index] = index;
  return indices;
}

export function sum(values: Iterable<number>): number {
  let total = 0;
  for (const value of values) total += value;
  return total;
}

export function mean(values: ArrayLike<number>): number {
  let total = 0;
  for (let i = 0; i < values.length; i++) total += values[i];
  return total / values.length;
}

export function argMax(values: ArrayLike<number>): number {
  let best = 0;
  for (let i = 1; i < values.length; i++) if (values[i] > values[best]) best = i;
  return best;
}

export function groupBy<T, K>(items: Iterable<T>, keyOf: (item: T) => K): Map<K, T[]> {
  const groups = new Map<K, T[]>();
  for (const item of items) {
    const key = keyOf(item);
    const group = groups.get(key);
    if (group) group.push(item);
    else groups.set(key, [item]);
  }
  return groups;
}

/** Orders "2" before "10", whatever the machine's locale. */
export const naturalOrder: (a: string, b: string) => number = new Intl.Collator('en', { numeric: true }).compare;

export const clamp = (value: number, least: number, most: number): number => Math.max(least, Math.min(most, value));

/** Hoare's selection: reorders `items`, none of them NaN, so that no greater one precedes the one at `rank`, and returns it. */
export function selectInPlace(items: number[] | Float64Array, rank: number): number {
  for (let low = 0, high = items.length - 1; low < high; ) {
    const pivot = items[rank];
    let i = low;
    let j = high;
    while (i <= j) {
      while (items[i] < pivot) i++;
      while (items[j] > pivot) j--;
      if (i > j) break;
      const held = items[i];
      items[i++] = items[j];
      items[j--] = held;
    }
    if (j < rank) low = i;
    if (rank < i) high = j;
  }
  return items[rank];
}

/** The value with this share of the others below it. NaN counts as the largest. */
export function quantile(values: ArrayLike<number>, share: number): number {
  const rank = Math.round(share * (values.length - 1));
  const items: number[] = [];
  for (let i = 0; i < values.length; i++) if (!Number.isNaN(values[i])) items.push(values[i]);
  return values.length > 0 && rank >= items.length ? Number.NaN : selectInPlace(items, rank);
}

export const median = (values: readonly number[]): number => quantile(values, 0.5);
