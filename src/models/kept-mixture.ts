// Chooses the windows that a model is fitted on again: some of its calibration always, and most of its latest wearings.
import { groupBy, range, sum } from '../base/arrays';
import { type Dataset, pickWindows } from '../datasets/dataset';
import { windowsIn } from '../datasets/stretches';
import { keptParts } from './kept-signal';
import type { Model } from './model';

/** Of a gesture's windows. The sessions before the latest share theirs equally. */
const SHARES = { calibration: 0.25, earlier: 1, latest: 0.35 };

/** About `each` windows of every gesture, or as many as there are. `without` names channels that need not have worked. */
export function keptMixture(model: Model, without: readonly number[], each: number): Dataset {
  const parts = keptParts(model, without);
  const all = windowsIn(parts, model.input, model.gestures);
  const partOf = (index: number): number => all.frames[2 * all.input.context * index];
  const shareOf = (part: number): number => {
    if (part === 0) return SHARES.calibration;
    return part === parts.length - 1
      ? SHARES.latest
      : Math.min(SHARES.calibration, SHARES.earlier / (parts.length - 2));
  };
  const picked = [...groupBy(range(all.size), (index) => all.labels[index]).values()].flatMap((ofGesture) => {
    const groups = [...groupBy(ofGesture, partOf)];
    const perShare = Math.min(each, ofGesture.length) / sum(groups.map(([part]) => shareOf(part)));
    return groups.flatMap(([part, own]) => {
      // A short session keeps its share by repeating its windows.
      const count = Math.max(1, Math.round(perShare * shareOf(part)));
      return range(count).map((i) => own[Math.floor(((i + 0.5) * own.length) / count)]);
    });
  });
  picked.sort((a, b) => a - b);
  return { ...all, ...pickWindows(all, all.input.context, picked), size: picked.length };
}
