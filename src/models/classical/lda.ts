// The field's standard baseline: linear discriminant analysis.
import type { Learner } from '../model';
import { baselineLearner } from './baseline';
import { fitCalibrated, ONE_REPETITION_WARNING, planCalibration } from './calibration';
import { classStatistics, discriminant } from './discriminant';
import { linearClassifier, readLinear, storeLinear } from './linear';

export const learner: Learner = baselineLearner({
  fit(examples, { shrinkage }, report, warn) {
    const plan = planCalibration(examples);
    if (!plan.acrossRepetitions) warn(ONE_REPETITION_WARNING);
    const fit = fitCalibrated(
      examples,
      plan,
      (rows) => discriminant(classStatistics(examples, rows, shrinkage)),
      report,
    );
    return { tensors: storeLinear('output', fit, fit.sharpness) };
  },
  load: (model, width) => linearClassifier(readLinear(model, 'output', width)),
});
