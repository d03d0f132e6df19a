// Scores one set of predictions. Precision, recall and F1 are scikit-learn's; active error and instability are LibEMG's.
import { mean, range, sum } from '../base/arrays';
import { isRest } from '../signal/prediction';

/** `truth` and `predicted` index `gestures`, and are in time order. */
export interface Predictions {
  gestures: string[];
  truth: ArrayLike<number>;
  predicted: ArrayLike<number>;
}

export interface GestureScores {
  gesture: string;
  windows: number;
  precision: number;
  recall: number;
  f1: number;
}

/** Fractions from 0 to 1, but for the count of gestures. */
export interface Scores {
  accuracy: number;
  macroPrecision: number;
  macroRecall: number;
  macroF1: number;
  weightedPrecision: number;
  weightedRecall: number;
  weightedF1: number;
  gesturesOver10PercentError: number;
  /** The error among windows that were not predicted as rest. */
  activeError: number;
  /** Changes of prediction beyond the true changes, per window. */
  instability: number;
}

const ratio = (part: number, whole: number): number => (whole > 0 ? part / whole : 0);

/** [true][predicted] */
export function confusionOf({ gestures, truth, predicted }: Predictions): number[][] {
  const confusion = gestures.map(() => gestures.map(() => 0));
  for (let i = 0; i < truth.length; i++) confusion[truth[i]][predicted[i]]++;
  return confusion;
}

function timesPredicted(confusion: number[][], label: number): number {
  return sum(confusion.map((row) => row[label]));
}

export function scoreGestures(gestures: string[], confusion: number[][]): GestureScores[] {
  return gestures.map((gesture, label) => {
    const [right, windows, claimed] = [
      confusion[label][label],
      sum(confusion[label]),
      timesPredicted(confusion, label),
    ];
    const f1 = ratio(2 * right, windows + claimed);
    return { gesture, windows, precision: ratio(right, claimed), recall: ratio(right, windows), f1 };
  });
}

/** Whether more than a tenth of a gesture's windows were missed. */
export function isWeak({ windows, recall }: GestureScores): boolean {
  return windows > 0 && recall < 0.9;
}

function changesIn(labels: ArrayLike<number>): number {
  let changes = 0;
  for (let i = 1; i < labels.length; i++) if (labels[i] !== labels[i - 1]) changes++;
  return changes;
}

export function scoreFold(predictions: Predictions): Scores {
  const { gestures, truth, predicted } = predictions;
  const confusion = confusionOf(predictions);
  const seen = scoreGestures(gestures, confusion).filter(
    ({ windows }, label) => windows + timesPredicted(confusion, label) > 0,
  );
  type Name = 'precision' | 'recall' | 'f1';
  const macro = (name: Name): number => (seen.length > 0 ? mean(seen.map((scores) => scores[name])) : 0);
  const weighted = (name: Name): number =>
    ratio(sum(seen.map((scores) => scores[name] * scores.windows)), truth.length);
  const rightOf = (labels: number[]): number => sum(labels.map((label) => confusion[label][label]));
  const active = range(gestures.length).filter((label) => !isRest(gestures[label]));
  const activeWindows = sum(active.map((label) => timesPredicted(confusion, label)));
  return {
    accuracy: ratio(rightOf(range(gestures.length)), truth.length),
    macroPrecision: macro('precision'),
    macroRecall: macro('recall'),
    macroF1: macro('f1'),
    weightedPrecision: weighted('precision'),
    weightedRecall: weighted('recall'),
    weightedF1: weighted('f1'),
    gesturesOver10PercentError: seen.filter(isWeak).length,
    activeError: ratio(activeWindows - rightOf(active), activeWindows),
    instability: ratio(Math.max(0, changesIn(predicted) - changesIn(truth)), truth.length),
  };
}
