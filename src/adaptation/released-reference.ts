// The reference of a connectivity model that keeps no signal, from the means and covariance of its amplitude features.
import { range } from '../base/arrays';
import { summaryOf } from '../models/classical/connectivity';
import type { Model } from '../models/model';
import { mapEigenvalues } from '../numeric/eigen';
import { type Matrix, rowOf, zeros } from '../numeric/matrix';
import { gram, transposed } from '../numeric/products';
import { correlationsOf, PatternSpace, toSlopes } from './patterns';
import type { Reference } from './reference';

export function releasedReferenceOf(model: Model): Reference {
  const { input } = model;
  const { channels, samples, sampleRate } = input;
  const space = new PatternSpace(input, samples, false);
  const { centre, means, scatter } = summaryOf(model);
  const first = means.columns - space.width;
  const patterns = (count: number, featureAt: (row: number, feature: number) => number): Matrix<Float64Array> => {
    const matrix = zeros(count, space.width);
    for (const row of range(count)) {
      rowOf(matrix, row).set(range(space.width).map((feature) => featureAt(row, feature)));
      toSlopes(rowOf(matrix, row), channels);
    }
    return matrix;
  };
  // The scatter S (I + Fᵀ F) S is the product of the rows of F S and of S with themselves.
  const { scale, factor } = scatter;
  const roots = patterns(factor.rows + space.width, (row, feature) => {
    const value = row < factor.rows ? rowOf(factor, row)[first + feature] : Number(row - factor.rows === feature);
    return value * scale[first + feature];
  });
  const logarithm = { rows: channels, columns: channels, data: centre.covariances.subarray(0, channels ** 2) };
  return {
    of: 'personal.weights' in model.tensors ? 'others' : 'wearer',
    space,
    means: patterns(means.rows, (row, feature) => rowOf(means, row)[first + feature] + centre.amplitudes[feature]),
    covariance: gram(transposed(roots)),
    correlations: correlationsOf(mapEigenvalues(logarithm, Math.exp)),
    holdSeconds: (4 * samples) / sampleRate,
  };
}
