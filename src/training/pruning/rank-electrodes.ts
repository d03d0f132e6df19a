// Ranks electrodes by forward selection: each next one is the one that best parts the gestures that are still confused.
// Gestures are taken as Gaussians in log amplitude with one covariance, so a neighbour that repeats a chosen
// electrode adds little, and no model has to be trained for a candidate.
import { argMax, range, sum } from '../../base/arrays';
import { MyographError } from '../../base/errors';
import { type Dataset, windowOf } from '../../datasets/dataset';
import { balancedSample } from '../../datasets/sampling';
import { addScaled, addToDiagonal, type Matrix, rowOf, zeros } from '../../numeric/matrix';
import { gram, transposed } from '../../numeric/products';

export interface RankedElectrode {
  /** Counts from 0. */
  channel: number;
  /** With this electrode and those before it: how far apart the closest gestures are, in standard deviations. */
  separation: number;
}

const MAX_WINDOWS = 6000;
/** An electrode's gain is assumed to differ by about 20 % on another day, which one recording cannot show. */
const GAIN_VARIANCE = 0.2 ** 2;

/** [windows, channels] */
function logAmplitudes(data: Dataset, indices: number[]): Matrix<Float64Array> {
  const { channels } = data.input;
  const amplitudes = zeros(indices.length, channels);
  indices.forEach((index, row) => {
    const [values, totals] = [windowOf(data, index), rowOf(amplitudes, row)];
    for (let at = 0; at < values.length; at += channels) {
      for (let channel = 0; channel < channels; channel++) totals[channel] += Math.abs(values[at + channel]);
    }
  });
  const floor = (1e-6 * sum(amplitudes.data)) / amplitudes.data.length || 1;
  return { ...amplitudes, data: amplitudes.data.map((total) => Math.log(total + floor)) };
}

function gaussiansOf(data: Dataset): { means: Float64Array[]; covariance: Matrix<Float64Array> } {
  const indices = balancedSample(data, MAX_WINDOWS);
  const residuals = logAmplitudes(data, indices);
  const means = data.gestures.map((_, label) => {
    const rows = range(indices.length).filter((row) => data.labels[indices[row]] === label);
    const centre = new Float64Array(residuals.columns);
    for (const row of rows) addScaled(centre, rowOf(residuals, row), 1 / rows.length);
    for (const row of rows) addScaled(rowOf(residuals, row), centre, -1);
    return centre;
  });
  const scatter = gram(transposed(residuals));
  const covariance = { ...scatter, data: scatter.data.map((value) => value / indices.length) };
  addToDiagonal(covariance, GAIN_VARIANCE);
  return { means, covariance };
}

/** The distance at which equally far pairs would give the same Bhattacharyya bound on the error, the mean of exp(-d² / 8). */
function separationOf(squaredDistances: Float64Array): number {
  const least = squaredDistances.reduce((a, b) => Math.min(a, b));
  const bound =
    squaredDistances.reduce((total, squared) => total + Math.exp((least - squared) / 8), 0) / squaredDistances.length;
  return Math.sqrt(least - 8 * Math.log(bound));
}

export function rankElectrodes(data: Dataset, progress?: (fraction: number) => void): RankedElectrode[] {
  if (data.gestures.length < 2) {
    throw new MyographError(
      'BAD_INPUT',
      'Choosing electrodes needs labelled signal of two gestures or more. Use a labelled recording.',
    );
  }
  const { means, covariance } = gaussiansOf(data);
  const pairs = means.flatMap((first, index) => means.slice(index + 1).map((second) => [first, second]));
  const left = range(data.input.channels);
  const ranking: RankedElectrode[] = [];
  let distances: Float64Array = new Float64Array(pairs.length);
  const withChannel = (channel: number): Float64Array => {
    const variance = rowOf(covariance, channel)[channel];
    return distances.map(
      (squared, pair) => squared + (pairs[pair][0][channel] - pairs[pair][1][channel]) ** 2 / variance,
    );
  };
  while (left.length > 0) {
    const [channel] = left.splice(argMax(left.map((candidate) => separationOf(withChannel(candidate)))), 1);
    distances = withChannel(channel);
    ranking.push({ channel, separation: separationOf(distances) });
    // What the chosen electrode predicts of the others is no longer news.
    const chosen = rowOf(covariance, channel);
    for (const row of [...means, ...left.map((other) => rowOf(covariance, other))])
      addScaled(row, chosen, -row[channel] / chosen[channel]);
    progress?.(ranking.length / data.input.channels);
  }
  return ranking;
}
