// A hold is one gesture, made once. Its windows are alike, so a fair test keeps them all on one side.
import { range } from '../base/arrays';
import type { Dataset } from './dataset';
import { FLAT, fingerprintsOf } from './fingerprints';

/**
 * For each window, the number of its hold. Gaps do not end a hold, and signal that was collected twice is one hold
 * wherever its copies lie.
 */
export function holdsOf(data: Dataset, fingerprints: Float64Array = fingerprintsOf(data)): Int32Array {
  const { labels, repetitions, subjects } = data;
  // A hold is numbered by its first window. `joined` leads from a copy to the original.
  const joined = new Int32Array(data.size);
  const originalOf = (index: number): number => {
    let at = index;
    while (joined[at] !== at) at = joined[at];
    joined[index] = at;
    return at;
  };
  const latestOfSubject = new Map<number, number>();
  const firstWith = new Map<number, number>();
  for (let index = 0; index < data.size; index++) {
    const latest = latestOfSubject.get(subjects[index]) ?? -1;
    const continues = labels[latest] === labels[index] && repetitions[latest] === repetitions[index];
    joined[index] = continues ? originalOf(latest) : index;
    latestOfSubject.set(subjects[index], index);
    if (fingerprints[index] === FLAT) continue;
    const twin = firstWith.get(fingerprints[index]);
    if (twin === undefined) firstWith.set(fingerprints[index], index);
    else if (labels[twin] === labels[index]) {
      const [one, other] = [originalOf(twin), originalOf(index)];
      joined[Math.max(one, other)] = Math.min(one, other);
    }
  }
  return joined.map((_, index) => originalOf(index));
}

/** The windows of every hold that has a window among the `known` fingerprints. */
export function windowsKnownFrom(data: Dataset, known: Iterable<number>): number[] {
  const wanted = new Set(known);
  wanted.delete(FLAT);
  if (wanted.size === 0) return [];
  const fingerprints = fingerprintsOf(data);
  const holds = holdsOf(data, fingerprints);
  const knownHolds = new Set(holds.filter((_, index) => wanted.has(fingerprints[index])));
  return range(data.size).filter((index) => knownHolds.has(holds[index]));
}
