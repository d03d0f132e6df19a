// The field's standard baseline: linear discriminant analysis.
import { range } from '../../base/arrays';
import type { Learner } from '../model';
import { baselineLearner } from './baseline';
import { calibrate, ONE_REPETITION_WARNING, planCalibration } from './calibration';
import { classStatistics, discriminant } from './discriminant';
import { type Linear, linearClassifier, linearScorer, readLinear, storeLinear } from './linear';

export const learner: Learner = baselineLearner({
  fit(examples, _options, report, warn) {
    const fit = (rows: number[]): Linear => discriminant(classStatistics(examples, rows));
    const plan = planCalibration(examples);
    if (!plan.acrossRepetitions) warn(ONE_REPETITION_WARNING);
    const sharpness = calibrate(examples, plan, (rows) => linearScorer(fit(rows)), report);
    return { tensors: storeLinear('output', fit(range(examples.labels.length)), sharpness) };
  },
  load: (model, width) => linearClassifier(readLinear(model, 'output', width)),
});
