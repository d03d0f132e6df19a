// Takes validation windows out of the training side, away from the windows that stay.
import { groupBy, range } from '../base/arrays';
import { Random } from '../base/random';
import { type Dataset, indicesWhere } from './dataset';
import { fingerprintsOf } from './fingerprints';
import { holdsOf } from './holds';

export interface HeldOut {
  fit: number[];
  validation: number[];
}

const [FIT, VALIDATION, NEITHER] = [0, 1, 2];

/** Windows before a cut that would share samples with those after it. */
export function overlapping({ input }: Dataset): number {
  const { lengthMs = 0, stepMs = lengthMs } = input.stages.find(({ type }) => type === 'window')?.options ?? {};
  return (Math.ceil(Number(lengthMs) / Number(stepMs)) || 1) + input.context - 2;
}

/**
 * For each gesture, holds out whole holds where it has enough of them, and otherwise the end of each.
 * Every gesture stays in `fit`. The same data, fraction and seed give the same windows.
 */
export function holdOut(data: Dataset, fraction: number, seed: number, knownFingerprints?: Float64Array): HeldOut {
  if (!(fraction > 0)) return { fit: range(data.size), validation: [] };
  const random = new Random(seed, 0x7a11d);
  const fingerprints = knownFingerprints ?? fingerprintsOf(data);
  const holds = holdsOf(data, fingerprints);
  const sides = new Uint8Array(data.size).fill(FIT);
  const put = (windows: number[], side: number): void => {
    for (const index of windows) sides[index] = side;
  };
  const allHolds = groupBy(range(data.size), (index) => holds[index]).values();
  for (const ofGesture of groupBy(allHolds, ([first]) => data.labels[first]).values()) {
    // One of two holds is near enough to a third, and shows when the two disagree, which their ends cannot.
    const wanted = Math.max(Math.floor(fraction * ofGesture.length + 1e-9), fraction >= 1 / 3 ? 1 : 0);
    const whole = Math.min(wanted, ofGesture.length - 1);
    for (const hold of random.shuffled(ofGesture).slice(0, whole)) put(hold, VALIDATION);
    if (whole > 0) continue;
    for (const hold of ofGesture) {
      // A window goes where its copies go.
      const distinct = [...groupBy(hold, (index) => fingerprints[index] || -index).values()];
      const cut = distinct.length - Math.round(fraction * distinct.length);
      const kept = cut - overlapping(data);
      if (cut === distinct.length || kept <= 0) continue;
      put(distinct.slice(kept, cut).flat(), NEITHER);
      put(distinct.slice(cut).flat(), VALIDATION);
    }
  }
  const on = (side: number): number[] => indicesWhere(data, (index) => sides[index] === side);
  return { fit: on(FIT), validation: on(VALIDATION) };
}

/** A share of each gesture's windows, drawn at random. Their neighbours stay on the other side. */
export function shuffledShare(data: Dataset, windows: number[], fraction: number, random: Random): Set<number> {
  const byGesture = [...groupBy(windows, (index) => data.labels[index]).values()];
  return new Set(byGesture.flatMap((all) => random.shuffled(all).slice(0, Math.round(fraction * all.length))));
}

/** The windows that choose a network's best epoch, by the trainer's options. */
export function validationSides(
  data: Dataset,
  {
    validationFraction,
    validationSplit,
    seed,
  }: { validationFraction?: unknown; validationSplit?: unknown; seed?: unknown },
): HeldOut {
  if (validationSplit !== 'shuffled') return holdOut(data, Number(validationFraction), Number(seed));
  const drawn = shuffledShare(data, range(data.size), Number(validationFraction), new Random(Number(seed), 0x7a11d));
  return {
    fit: indicesWhere(data, (index) => !drawn.has(index)),
    validation: indicesWhere(data, (index) => drawn.has(index)),
  };
}
