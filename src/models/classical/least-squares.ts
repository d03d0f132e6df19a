// Linear regression as a classifier: each gesture's indicator is fitted by least squares, and the largest wins.
import { range } from '../../base/arrays';
import { addScaled, dot, pickRows, rowOf, zeros } from '../../numeric/matrix';
import type { Learner } from '../model';
import { baselineLearner } from './baseline';
import { fitCalibrated, ONE_REPETITION_WARNING, planCalibration, type Scorer } from './calibration';
import type { Examples } from './examples';
import { type Linear, linearClassifier, readLinear, scoreRows, storeLinear } from './linear';
import { shrunkScatter, solveScatter } from './scatter';

function regress({ features, labels, classes }: Examples, rows: number[]): Linear & Scorer {
  const centred = pickRows(features, rows);
  const centre = new Float64Array(features.columns);
  for (const place of rows.keys()) addScaled(centre, rowOf(centred, place), 1 / rows.length);
  const covariances = zeros(classes, features.columns);
  const shares = new Float64Array(classes);
  for (const [place, row] of rows.entries()) {
    addScaled(rowOf(centred, place), centre, -1);
    addScaled(rowOf(covariances, labels[row]), rowOf(centred, place), 1 / rows.length);
    shares[labels[row]] += 1 / rows.length;
  }
  const weights = solveScatter(shrunkScatter(centred, 'none'), covariances);
  const bias = Float64Array.from(range(classes), (label) => shares[label] - dot(rowOf(weights, label), centre));
  return { weights, bias, score: (others) => scoreRows({ weights, bias }, others) };
}

export const learner: Learner = baselineLearner({
  fit(examples, _options, report, warn) {
    const plan = planCalibration(examples);
    if (!plan.acrossRepetitions) warn(ONE_REPETITION_WARNING);
    const fit = fitCalibrated(examples, plan, (rows) => regress(examples, rows), report);
    return { tensors: storeLinear('output', fit, fit.sharpness) };
  },
  load: (model, width) => linearClassifier(readLinear(model, 'output', width)),
});
