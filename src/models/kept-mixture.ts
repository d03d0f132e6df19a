// Chooses the windows that a model is fitted on again: some of its calibration always, and most of its latest wearings.
import { groupBy, range, sum } from '../base/arrays';
import { type Dataset, pickWindows } from '../datasets/dataset';
import { IN_ONSET, LEARNT_SHARE } from '../datasets/onsets';
import { windowsIn } from '../datasets/stretches';
import { keptParts } from './kept-signal';
import type { Model } from './model';

/** Of a gesture's windows. The sessions before the latest share theirs equally. */
const SHARES = { calibration: 0.25, earlier: 1, latest: 0.35 };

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
  const picked = [...groupBy(range(all.size), (index) => all.labels[index]).values()].flatMap((ofGesture) => {
    const groups = [...groupBy(ofGesture, partOf)];
    const onsets = ofGesture.filter(isOnset).length;
    const shares = groups.map(([part]) => shareOf(part, onsets > 0 ? LEARNT_SHARE : 0));
    const perShare = Math.min(each, ofGesture.length - onsets) / sum(shares);
    return groups.flatMap(([, own], group) => {
      // A short session keeps its share by repeating its windows.
      const count = Math.max(1, Math.round(perShare * shares[group]));
      return range(count).map((i) => own[Math.floor(((i + 0.5) * own.length) / count)]);
    });
  });
  picked.sort((a, b) => a - b);
  const onsets = Int32Array.from(picked, (index) => (isOnset(index) ? IN_ONSET : 0));
  return { ...all, ...pickWindows(all, all.input.context, picked), onsets, size: picked.length };
}
