// Temperature scaling: finds the factor on a model's scores that makes its confidence honest on signal it has not seen.
import { argMax, groupBy, range } from '../../base/arrays';
import { dot, type Matrix, pickRows, rowOf } from '../../numeric/matrix';
import { evenlySpaced } from '../../training/sampling';
import { holdOut } from '../../training/validation';
import type { Examples, Report } from './examples';
import { softmax } from './linear';

const FOLDS = 3;
const SCORED_ROWS_A_FOLD = 1000;
/** Even a faultless validation does not prove certainty. This much is left to the runner-up. */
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

/** Fits on some rows, and gives the function that scores features: [rows, features] to [rows, classes]. */
export type Refit = (rows: number[]) => (features: Matrix) => Matrix;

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
  scores: Float64Array;
  label: number;
}

/** The cross-entropy is convex in the factor, so bisection on its slope finds the least. */
function bestSharpness(scored: Scored[], doubt: number): number {
  let wanted = 0;
  for (const { scores, label } of scored) {
    wanted += (1 - doubt) * scores[label] + doubt * scores[argMax(scores.with(label, -Infinity))];
  }
  const probabilities = new Float64Array(scored[0].scores.length);
  let [low, high] = [1e-4, 1e3];
  while (high / low > 1.01) {
    const middle = Math.sqrt(low * high);
    let expected = 0;
    for (const { scores } of scored) {
      for (let i = 0; i < scores.length; i++) probabilities[i] = scores[i] * middle;
      softmax(probabilities);
      expected += dot(probabilities, scores);
    }
    if (expected > wanted) high = middle;
    else low = middle;
  }
  return low;
}

export function calibrate({ features, labels }: Examples, plan: CalibrationPlan, refit: Refit, report: Report): number {
  const scored = plan.folds.flatMap(({ fit, validation }, fold) => {
    report(fold / plan.folds.length);
    const rows = evenlySpaced(validation, SCORED_ROWS_A_FOLD);
    const scores = refit(fit)(pickRows(features, rows));
    return rows.map((row, place) => ({ scores: new Float64Array(rowOf(scores, place)), label: labels[row] }));
  });
  return bestSharpness(scored, plan.acrossRepetitions ? DOUBT : DOUBT_WITHIN_REPETITION);
}
