// Finds test signal that a model would also be trained on, and takes it out or says so.
import type { Dataset } from '../datasets/dataset';
import { fingerprintsOf } from '../datasets/fingerprints';
import { windowsKnownFrom } from '../datasets/holds';
import type { Fold, Split } from '../datasets/splits';
import type { Model } from '../models/model';

const TOO_HIGH = 'so accuracy is higher than on new signal';

export const UNKNOWN_PAST_WARNING =
  'The starting model does not record what it was trained on. If that was this signal, the accuracy is too high.';

export function sharedSignalWarnings(train: Dataset, test: Dataset): string[] {
  const shared = windowsKnownFrom(test, fingerprintsOf(train)).length;
  if (shared === 0) return [];
  return [
    `${shared} of the ${test.size} test windows are also in the training data, ${TOO_HIGH}. Test on another recording.`,
  ];
}

export function startingModelWarnings(from: Model | undefined, test: Dataset): string[] {
  if (!from) return [];
  if (!from.trainedOn) return [UNKNOWN_PAST_WARNING];
  if (windowsKnownFrom(test, from.trainedOn).length === 0) return [];
  return [
    `The starting model was already trained on signal that is tested here, ${TOO_HIGH}. Test on another recording.`,
  ];
}

/** Takes copies of the tested holds out of a fold's training side, unless nothing else is there. */
export function withoutCopies(fold: Fold, holds: Int32Array, { kind }: Split): { fold: Fold; warning?: string } {
  if (kind === 'shuffled') return { fold };
  const tested = new Set(fold.test.map((index) => holds[index]));
  const untested = (windows: number[]): number[] => windows.filter((index) => !tested.has(holds[index]));
  const train = untested(fold.train);
  // Adapting on part of a hold is what that split is for.
  const adapt = kind === 'transfer-part' ? fold.adapt : fold.adapt && untested(fold.adapt);
  if (train.length === fold.train.length && adapt?.length === fold.adapt?.length) return { fold };
  if (train.length === 0 || adapt?.length === 0) {
    return { fold, warning: `The test signal is a copy of the training signal, ${TOO_HIGH}. Record more.` };
  }
  return {
    fold: { ...fold, train, adapt },
    warning: 'Some signal is in the data twice. Copies of the test signal were left out of training.',
  };
}
