// Sums an evaluation up as plain JSON: per fold, per subject and over all.
import { groupBy, mean, naturalOrder, sum } from '../base/arrays';
import type { JsonObject } from '../base/json';
import type { EpochRecord } from '../models/model';
import { confusionOf, type GestureScores, type Scores, scoreFold, scoreGestures } from './metrics';
import type { EvaluationOutcome, FoldOutcome } from './outcome';
import { meanRegression, type OutputTrace, type RegressionSummary, scoreRegression, tracesOf } from './regression';

export { scoreFold };

export interface Metrics extends Scores {
  parameters: number;
  trainSeconds: number;
  predictMs: number;
}

export const metricNames: readonly (keyof Metrics)[] = [
  'accuracy',
  'macroPrecision',
  'macroRecall',
  'macroF1',
  'weightedPrecision',
  'weightedRecall',
  'weightedF1',
  'gesturesOver10PercentError',
  'activeError',
  'instability',
  'parameters',
  'trainSeconds',
  'predictMs',
];

export interface FoldSummary extends Metrics, Partial<RegressionSummary> {
  subject: string;
  name: string;
  trainWindows: number;
  /** A part of `trainWindows`. */
  validationWindows?: number;
  testWindows: number;
  history: EpochRecord[];
}

/** Means over the subject's folds. */
export interface SubjectSummary extends Metrics, Partial<RegressionSummary> {
  subject: string;
  folds: number;
  /** Over the subject's folds; null with one. */
  sd: Metrics | null;
}

export interface GestureErrors {
  gesture: string;
  mean: number;
  /** Null with one subject. */
  sd: number | null;
  subjects: { subject: string; error: number }[];
}

/** What rejecting the windows below a confidence would leave. */
export interface RejectionPoint {
  confidence: number;
  kept: number;
  /** Null when nothing is kept. */
  accuracy: number | null;
}

/** Its own metrics are means over folds. `confusion`, `perGesture` and `rejection` pool the windows of all folds. */
export interface Evaluation extends Metrics, Partial<RegressionSummary> {
  name: string;
  options: JsonObject;
  split: string;
  warnings: string[];
  /** Over subjects, or over folds when there is one subject; null with one fold. */
  sd: Metrics | null;
  subjects: SubjectSummary[];
  folds: FoldSummary[];
  gestures: string[];
  /** [true][predicted], in windows. */
  confusion: number[][];
  perGesture: GestureScores[];
  /** Each gesture's error for each subject who was tested on it, over all their folds. */
  gestureErrors?: GestureErrors[];
  rejection: RejectionPoint[];
  /** Of a regression model's first fold. */
  traces?: OutputTrace[];
}

const REJECTION_CONFIDENCES = [0, 0.5, 0.6, 0.7, 0.8, 0.9, 0.95];

/** The sample standard deviation. */
export function standardDeviation(values: number[]): number {
  const centre = mean(values);
  return Math.sqrt(sum(values.map((value) => (value - centre) ** 2)) / (values.length - 1));
}

function eachMetric(rows: Metrics[], reduce: (values: number[]) => number): Metrics {
  const metrics = {} as Metrics;
  for (const name of metricNames) metrics[name] = reduce(rows.map((row) => row[name]));
  return metrics;
}

function spreadOf(rows: Metrics[]): Metrics | null {
  return rows.length > 1 ? eachMetric(rows, standardDeviation) : null;
}

function summariseFold(fold: FoldOutcome): FoldSummary {
  const { subject, name, trainWindows, validationWindows = 0, parameters, trainSeconds, predictMs, history } = fold;
  const testWindows = fold.truth.length;
  return {
    subject,
    name,
    ...(fold.regression && scoreRegression(fold.regression)),
    ...scoreFold(fold),
    parameters,
    trainSeconds,
    predictMs,
    trainWindows,
    validationWindows,
    testWindows,
    history,
  };
}

/** Folds may know different gestures, so they are matched by name. */
function pooledConfusion(folds: FoldOutcome[], gestures: string[]): number[][] {
  const pooled = gestures.map(() => gestures.map(() => 0));
  for (const fold of folds) {
    const places = fold.gestures.map((gesture) => gestures.indexOf(gesture));
    for (const [truth, row] of confusionOf(fold).entries()) {
      for (const [predicted, count] of row.entries()) pooled[places[truth]][places[predicted]] += count;
    }
  }
  return pooled;
}

function gestureErrorsOf(folds: FoldOutcome[], gestures: string[]): GestureErrors[] {
  const bySubject = [...groupBy(folds, ({ subject }) => subject)].map(([subject, own]) => ({
    subject,
    confusion: pooledConfusion(own, gestures),
  }));
  return gestures.flatMap((gesture, label) => {
    const subjects = bySubject
      .filter(({ confusion }) => sum(confusion[label]) > 0)
      .map(({ subject, confusion }) => ({ subject, error: 1 - confusion[label][label] / sum(confusion[label]) }));
    const errors = subjects.map(({ error }) => error);
    if (errors.length === 0) return [];
    return { gesture, mean: mean(errors), sd: errors.length > 1 ? standardDeviation(errors) : null, subjects };
  });
}

function rejectionAt(folds: FoldOutcome[], least: number): RejectionPoint {
  let [windows, kept, right] = [0, 0, 0];
  for (const { truth, predicted, confidence } of folds) {
    windows += truth.length;
    for (let i = 0; i < truth.length; i++) {
      if (confidence[i] < Math.fround(least)) continue;
      kept++;
      if (truth[i] === predicted[i]) right++;
    }
  }
  return { confidence: least, kept: kept / Math.max(windows, 1), accuracy: kept > 0 ? right / kept : null };
}

export function summarise(outcome: EvaluationOutcome): Evaluation {
  const folds = outcome.folds.map(summariseFold);
  const subjects = [...groupBy(folds, ({ subject }) => subject)].map(([subject, own]) => ({
    subject,
    folds: own.length,
    ...meanRegression(own),
    ...eachMetric(own, mean),
    sd: spreadOf(own),
  }));
  const gestures = [...new Set(outcome.folds.flatMap((fold) => fold.gestures))].sort(naturalOrder);
  const confusion = pooledConfusion(outcome.folds, gestures);
  const regression = outcome.folds.at(0)?.regression;
  return {
    name: outcome.name,
    options: outcome.options,
    split: outcome.split,
    warnings: outcome.warnings,
    ...meanRegression(folds),
    ...eachMetric(folds, mean),
    sd: spreadOf(subjects.length > 1 ? subjects : folds),
    subjects,
    folds,
    gestures,
    confusion,
    perGesture: scoreGestures(gestures, confusion),
    gestureErrors: gestureErrorsOf(outcome.folds, gestures),
    rejection: REJECTION_CONFIDENCES.map((least) => rejectionAt(outcome.folds, least)),
    ...(regression && { traces: tracesOf(regression) }),
  };
}
