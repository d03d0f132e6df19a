// Multinomial logistic regression with scikit-learn's objective: C x the summed cross-entropy + half the squared weights.
import { minimise, type Objective } from '../../numeric/lbfgs';
import { addScaled, dot, rowOf } from '../../numeric/matrix';
import { dotRows, transposed } from '../../numeric/products';
import { softmax } from '../../numeric/softmax';
import type { Learner } from '../model';
import { baselineLearner } from './baseline';
import type { Examples } from './examples';
import { type Linear, linearClassifier, readLinear, scoreRows, storeLinear } from './linear';

const STOPPING = { tolerance: 1e-5, maxIterations: 200 };

/** A point holds the weights, then the biases. */
function layerAt(point: Float64Array, { classes, features }: Examples): Linear {
  const split = classes * features.columns;
  return {
    weights: { rows: classes, columns: features.columns, data: point.subarray(0, split) },
    bias: point.subarray(split),
  };
}

/** Divided by C and the number of windows, which keeps the first step and the tolerance in scale. */
function objectiveOf(examples: Examples, cost: number): Objective {
  const { features, labels } = examples;
  return (point) => {
    const layer = layerAt(point, examples);
    const gradient = new Float64Array(point.length);
    const slopes = layerAt(gradient, examples);
    const errors = scoreRows(layer, features);
    let loss = dot(layer.weights.data, layer.weights.data) / (2 * cost);
    for (const [row, label] of labels.entries()) {
      const scores = rowOf(errors, row);
      loss -= scores[label];
      loss += softmax(scores);
      scores[label] -= 1;
      addScaled(slopes.bias, scores, 1 / labels.length);
    }
    addScaled(slopes.weights.data, dotRows(transposed(errors), transposed(features)).data, 1 / labels.length);
    addScaled(slopes.weights.data, layer.weights.data, 1 / (cost * labels.length));
    return { value: loss / labels.length, gradient };
  };
}

export const learner: Learner = baselineLearner({
  fit(examples, { cost }, report) {
    const size = examples.classes * (examples.features.columns + 1);
    const best = minimise(objectiveOf(examples, cost), size, { ...STOPPING, report });
    return { tensors: storeLinear('output', layerAt(best, examples)) };
  },
  load: (model, width) => linearClassifier(readLinear(model, 'output', width)),
});
