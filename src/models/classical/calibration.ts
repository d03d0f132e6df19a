// Temperature scaling: finds the factor on a model's scores that makes its confidence honest on signal it has not seen.
import { argMax, groupBy, mean, range, sum } from '../../base/arrays';
import { evenlySpaced } from '../../datasets/sampling';
import { holdOut } from '../../datasets/validation';
import { type Floats, type Matrix, pickRows, rowOf } from '../../numeric/matrix';
import type { Examples, Report } from './examples';

const FOLDS = 3;
const SCORED_ROWS = 1000;
/** In rows and in features. */
const LARGE_FIT = 600;
const LEAST_THINNED_ROWS = 60;
const BATCH_ROWS = 32;
/** Even a faultless validation does not prove certainty. */
const DOUBT = 0.005;
/** Within one repetition, a model looks better than it will be on the next. */
const DOUBT_WITHIN_REPETITION = 0.03;

export const ONE_REPETITION_WARNING =
  'With one repetition of each gesture, the confidence cannot be checked on another. Record two or more if you rely on rejection.';

export interface CalibrationPlan {
  /** Rows of the examples. */
  folds: { fit: number[]; validation: number[] }[];
  /** False when there are too few repetitions to hold any out. */
  acrossRepetitions: boolean;
}

export interface Scorer {
  /** [rows, features] to [rows, classes] */
  score(features: Matrix): Matrix;
}

/** Holds out subjects where there are enough, else repetitions, else the end of each contraction. */
export function planCalibration({ data, windows, labels, classes }: Examples): CalibrationPlan {
  const rows = range(windows.length);
  const bySubject = new Set(data.subjects).size >= FOLDS;
  const foldOf = new Int32Array(rows.length).fill(-1);
  let heldOutClasses = 0;
  for (const own of groupBy(rows, (row) => labels[row]).values()) {
    const units = groupBy(
      own,
      (row) => `${data.subjects[windows[row]]}/${bySubject || data.repetitions[windows[row]]}`,
    );
    if (units.size < 2) continue;
    heldOutClasses++;
    for (const [place, unit] of [...units.values()].entries()) for (const row of unit) foldOf[row] = place % FOLDS;
  }
  if (2 * heldOutClasses > classes) {
    const folds = range(FOLDS).map((fold) => ({
      fit: rows.filter((row) => foldOf[row] !== fold),
      validation: rows.filter((row) => foldOf[row] === fold),
    }));
    return { folds: folds.filter(({ validation }) => validation.length > 0), acrossRepetitions: true };
  }
  const held = holdOut(data, 1 / FOLDS, 0);
  const [fit, validation] = [new Set(held.fit), new Set(held.validation)].map((side) =>
    rows.filter((row) => side.has(windows[row])),
  );
  const usable = validation.length > 0 && new Set(fit.map((row) => labels[row])).size === classes;
  return { folds: [usable ? { fit, validation } : { fit: rows, validation: rows }], acrossRepetitions: false };
}

interface Scored {
  /** How far each class's score lies below the best. */
  gaps: Floats;
  right: boolean;
}

function scoreSample({ features, labels }: Examples, scorer: Scorer, rows: number[]): Scored[] {
  const sample = evenlySpaced(rows, SCORED_ROWS);
  const room = new Float32Array(Math.min(BATCH_ROWS, sample.length) * features.columns);
  return range(Math.ceil(sample.length / BATCH_ROWS)).flatMap((done) => {
    const batch = sample.slice(done * BATCH_ROWS, (done + 1) * BATCH_ROWS);
    const scores = scorer.score(pickRows(features, batch, room));
    return batch.map((row, place) => {
      const own = rowOf(scores, place);
      const best = argMax(own);
      return { gaps: own.map((score) => own[best] - score), right: best === labels[row] };
    });
  });
}

/** The mean lead of the best class over the second. */
function leadOf(examples: Examples, scorer: Scorer, rows: number[]): number {
  return mean(scoreSample(examples, scorer, rows).map(({ gaps }) => gaps.toSorted()[1])) || 1;
}

/**
 * The factor at which mean confidence equals accuracy. The usual aim, least cross-entropy, is ruled by the few windows
 * that LDA gets wrong by a vast margin, and leaves all others too doubtful.
 */
function matchAccuracy(scored: Scored[], doubt: number): number {
  const accuracy = (1 - doubt) * mean(scored.map(({ right }) => Number(right)));
  let [low, high] = [1e-2, 1e3];
  while (high / low > 1.01) {
    const middle = Math.sqrt(low * high);
    const confidences = scored.map(({ gaps }) => 1 / sum(gaps.map((gap) => Math.exp(-middle * gap))));
    if (mean(confidences) > accuracy) high = middle;
    else low = middle;
  }
  return low;
}

/**
 * The rows for a fit that serves only to check the confidence. Where it would be large, every third of each gesture
 * stands for its overlapping neighbours. An odd step meets each of the efforts that successive rows are given.
 */
export function thinnedPlan({ labels, features }: Examples, plan: CalibrationPlan): CalibrationPlan {
  const thinned = (rows: number[]): number[] =>
    [...groupBy(rows, (row) => labels[row]).values()].flatMap((own) =>
      own.length > LEAST_THINNED_ROWS ? own.filter((_, place) => place % 3 === 0) : own,
    );
  const folds = plan.folds.map(({ fit, validation }) => ({
    fit: Math.min(fit.length, features.columns) > LARGE_FIT ? thinned(fit) : fit,
    validation,
  }));
  return { ...plan, folds };
}

/** Fits on all rows, and finds the factor for that fit's scores from fits that each leave a fold out. */
export function fitCalibrated<Fit extends Scorer>(
  examples: Examples,
  { folds, acrossRepetitions }: CalibrationPlan,
  fitOn: (rows: number[]) => Fit,
  report: Report,
): Fit & { sharpness: number } {
  const scored = folds.flatMap(({ fit, validation }, done) => {
    report(done / (folds.length + 1));
    const scorer = fitOn(fit);
    // A fit on fewer repetitions gives larger scores, so each fit is measured by its own lead.
    const lead = leadOf(examples, scorer, fit);
    return scoreSample(examples, scorer, validation).map(({ gaps, right }) => ({
      gaps: gaps.map((gap) => gap / lead),
      right,
    }));
  });
  report(folds.length / (folds.length + 1));
  const rows = range(examples.labels.length);
  const whole = fitOn(rows);
  const factor = matchAccuracy(scored, acrossRepetitions ? DOUBT : DOUBT_WITHIN_REPETITION);
  return { ...whole, sharpness: factor / leadOf(examples, whole, rows) };
}
