// The last layer of most classical models: a score a class, linear in the features, and its softmax.
import { addScaled, dot, type Floats, type Matrix, rowOf } from '../../numeric/matrix';
import { dotRows } from '../../numeric/products';
import { softmax } from '../../numeric/softmax';
import type { Model } from '../model';
import { readFloats, readMatrix, storeMatrix, storeVector, type Tensors } from './stored';

export interface Linear {
  /** [classes, features] */
  weights: Matrix;
  bias: Floats;
}

/** [rows, classes] */
export function scoreRows({ weights, bias }: Linear, features: Matrix): Matrix<Float64Array> {
  const scores = dotRows(features, weights);
  for (let row = 0; row < scores.rows; row++) addScaled(rowOf(scores, row), bias, 1);
  return scores;
}

/** Scores are multiplied by `sharpness`, the inverse of a temperature. */
export function storeLinear(name: string, { weights, bias }: Linear, sharpness = 1): Tensors {
  return {
    [`${name}.weights`]: storeMatrix({ ...weights, data: weights.data.map((value) => value * sharpness) }),
    [`${name}.bias`]: storeVector(bias.map((value) => value * sharpness)),
  };
}

export function readLinear(model: Model, name: string, width: number): Linear {
  const classes = model.gestures.length;
  return {
    weights: readMatrix(model, `${name}.weights`, classes, width),
    bias: readFloats(model, `${name}.bias`, classes),
  };
}

/** Features to probabilities, which are valid until the next call. */
export function linearClassifier({ weights, bias }: Linear): (features: Floats) => Float32Array {
  const rows = Array.from(bias, (_, label) => rowOf(weights, label));
  const [scores, probabilities] = [new Float64Array(bias.length), new Float32Array(bias.length)];
  return (features) => {
    for (let label = 0; label < rows.length; label++) scores[label] = dot(rows[label], features) + bias[label];
    softmax(scores);
    probabilities.set(scores);
    return probabilities;
  };
}
