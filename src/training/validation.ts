// Takes validation windows out of the training side, away from the windows that stay.
import { groupBy, range } from '../base/arrays';
import { Random } from '../base/random';
import type { Dataset } from './dataset';

export interface HeldOut {
  fit: number[];
  validation: number[];
}

/** Windows before a cut that would share samples with those after it. */
function overlapping({ input }: Dataset): number {
  const { lengthMs = 0, stepMs = lengthMs } = input.stages.find(({ type }) => type === 'window')?.options ?? {};
  return (Math.ceil(Number(lengthMs) / Number(stepMs)) || 1) + input.context - 2;
}

/**
 * For each gesture, holds out whole contractions where it has enough of them, and otherwise the end of each.
 * Every gesture stays in `fit`. The same data, fraction and seed give the same windows.
 */
export function holdOut(data: Dataset, fraction: number, seed: number): HeldOut {
  const random = new Random(seed, 0x7a11d);
  const fit: number[] = [];
  const validation: number[] = [];
  for (const windows of groupBy(range(data.size), (index) => data.labels[index]).values()) {
    const contractions = random.shuffled(groupBy(windows, (index) => data.contractions[index]).values());
    const whole = Math.min(Math.floor(fraction * contractions.length + 1e-9), contractions.length - 1);
    contractions.forEach((contraction, position) => {
      const cut = contraction.length - Math.round(fraction * contraction.length);
      const kept = cut - overlapping(data);
      if (whole > 0) for (const index of contraction) (position < whole ? validation : fit).push(index);
      else if (cut === contraction.length || kept < 1) for (const index of contraction) fit.push(index);
      else {
        for (const index of contraction.slice(0, kept)) fit.push(index);
        for (const index of contraction.slice(cut)) validation.push(index);
      }
    });
  }
  const ascending = (a: number, b: number): number => a - b;
  return { fit: fit.sort(ascending), validation: validation.sort(ascending) };
}
