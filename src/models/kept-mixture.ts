// Chooses the windows that a model is fitted on again: some of its calibration always, and most of its latest wearings.
import { groupBy, range, sum } from '../base/arrays';
import { type Dataset, pickWindows } from '../datasets/dataset';
import { IN_ONSET, LEARNT_SHARE } from '../datasets/onsets';
import { type Stretches, windowsIn } from '../datasets/stretches';
import { keptParts } from './kept-signal';
import type { KeptSignal, Model } from './model';

/** Of a gesture's windows. The sessions before the latest share theirs equally. */
const SHARES = { calibration: 0.25, earlier: 1, latest: 0.35 };

/** Of the calibration's windows, as in its own fit: a contraction without an onset gave all of them to its hold. */
function onsetShareOf(kept: KeptSignal | undefined, gesture: string): number {
  if (!kept?.onsets) return 0;
  const countIn = ({ stretches }: Stretches): number => stretches.filter((own) => own.gesture === gesture).length;
  return LEARNT_SHARE * Math.min(1, countIn(kept.onsets) / Math.max(1, countIn(kept.calibration)));
}

/** Puts each onset just before its hold. Apart, the check of the confidence would take them for two repetitions. */
function inRecordedOrder(all: Dataset, picked: number[], isOnset: (index: number) => boolean): number[] {
  const holdOf = (index: number): string => `${all.subjects[index]}/${all.labels[index]}/${all.repetitions[index]}`;
  const starts = new Map<string, number>();
  for (const index of picked) starts.set(holdOf(index), Math.min(index, starts.get(holdOf(index)) ?? index));
  const placeOf = (index: number): number => (isOnset(index) ? (starts.get(holdOf(index)) ?? index) - 0.5 : index);
  return picked.toSorted((a, b) => placeOf(a) - placeOf(b) || a - b);
}

/**
 * About `each` windows of every gesture, or as many as there are. `without` names channels that need not have worked.
 * Kept onsets take the share of the calibration that they had in its own fit.
 */
export function keptMixture(model: Model, without: readonly number[], each: number): Dataset {
  const holds = keptParts(model, without);
  const all = windowsIn([...holds, ...(model.kept?.onsets ? [model.kept.onsets] : [])], model.input, model.gestures);
  const partOf = (index: number): number => all.frames[2 * all.input.context * index];
  const isOnset = (index: number): boolean => partOf(index) === holds.length;
  const shareOf = (part: number, onsetShare: number): number => {
    if (part === 0) return SHARES.calibration * (1 - onsetShare);
    if (part === holds.length) return SHARES.calibration * onsetShare;
    return part === holds.length - 1
      ? SHARES.latest
      : Math.min(SHARES.calibration, SHARES.earlier / (holds.length - 2));
  };
  const picked = [...groupBy(range(all.size), (index) => all.labels[index])].flatMap(([label, ofGesture]) => {
    const groups = [...groupBy(ofGesture, partOf)];
    const onsetShare = onsetShareOf(model.kept, model.gestures[label]);
    const shares = groups.map(([part]) => shareOf(part, onsetShare));
    const perShare = Math.min(each, ofGesture.filter((index) => !isOnset(index)).length) / sum(shares);
    return groups.flatMap(([, own], group) => {
      // A short session keeps its share by repeating its windows.
      const count = Math.max(1, Math.round(perShare * shares[group]));
      return range(count).map((i) => own[Math.floor(((i + 0.5) * own.length) / count)]);
    });
  });
  const rows = inRecordedOrder(all, picked, isOnset);
  const onsets = Int32Array.from(rows, (index) => (isOnset(index) ? IN_ONSET : 0));
  return { ...all, ...pickWindows(all, all.input.context, rows), onsets, size: rows.length };
}
