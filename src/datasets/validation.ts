// Takes validation windows out of the training side, away from the windows that stay.
import { groupBy } from '../base/arrays';
import { Random } from '../base/random';
import { type Dataset, indicesWhere } from './dataset';

export interface HeldOut {
  fit: number[];
  validation: number[];
}

const [FIT, VALIDATION, NEITHER] = [0, 1, 2];

/** Windows before a cut that would share samples with those after it. */
function overlapping({ input }: Dataset): number {
  const { lengthMs = 0, stepMs = lengthMs } = input.stages.find(({ type }) => type === 'window')?.options ?? {};
  return (Math.ceil(Number(lengthMs) / Number(stepMs)) || 1) + input.context - 2;
}

/** Where each contraction starts and ends. */
function contractionsOf({ contractions, size }: Dataset): { start: number; end: number }[] {
  const found: { start: number; end: number }[] = [];
  for (let start = 0, end = 1; end <= size; end++) {
    if (end < size && contractions[end] === contractions[start]) continue;
    found.push({ start, end });
    start = end;
  }
  return found;
}

/**
 * For each gesture, holds out whole contractions where it has enough of them, and otherwise the end of each.
 * Every gesture stays in `fit`. The same data, fraction and seed give the same windows.
 */
export function holdOut(data: Dataset, fraction: number, seed: number): HeldOut {
  const random = new Random(seed, 0x7a11d);
  const sides = new Uint8Array(data.size).fill(FIT);
  for (const ofGesture of groupBy(contractionsOf(data), ({ start }) => data.labels[start]).values()) {
    const whole = Math.min(Math.floor(fraction * ofGesture.length + 1e-9), ofGesture.length - 1);
    random.shuffled(ofGesture).forEach(({ start, end }, position) => {
      const cut = end - Math.round(fraction * (end - start));
      const kept = cut - overlapping(data);
      if (position < whole) sides.fill(VALIDATION, start, end);
      else if (whole === 0 && cut < end && kept > start) sides.fill(NEITHER, kept, cut).fill(VALIDATION, cut, end);
    });
  }
  const on = (side: number): number[] => indicesWhere(data, (index) => sides[index] === side);
  return { fit: on(FIT), validation: on(VALIDATION) };
}
