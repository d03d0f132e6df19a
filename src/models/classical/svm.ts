// Support vector machines with a Gaussian kernel, one gesture against the rest, by coordinate descent on the dual.
import { range, sum } from '../../base/arrays';
import { Random } from '../../base/random';
import { addScaled, dot, type Matrix, pickRows, rowOf, zeros } from '../../numeric/matrix';
import { dotRows, gram } from '../../numeric/products';
import type { Learner } from '../model';
import { baselineLearner } from './baseline';
import { fitCalibrated, ONE_REPETITION_WARNING, planCalibration, type Scorer } from './calibration';
import type { Examples } from './examples';
import { type Linear, linearClassifier, readLinear, scoreRows, storeLinear } from './linear';
import { readMatrix, storeMatrix } from './stored';
import { squaredDistances, storableWindows } from './stored-windows';

/** The kernel matrix then takes 128 MB. */
const MAX_WINDOWS = 4000;
const TOLERANCE = 1e-3;
const MAX_PASSES = 200;

interface Machines extends Linear, Scorer {
  supports: Matrix;
}

/** scikit-learn's default width, as standardised features have variance 1. */
const gaussian = (squaredDistance: number, width: number): number => Math.exp(-squaredDistance / width);

function kernelMatrix(a: Matrix, b: Matrix): Matrix<Float64Array> {
  const kernel = a === b ? gram(a) : dotRows(a, b);
  const [aSquares, bSquares] = [a, b].map((side) => range(side.rows).map((i) => dot(rowOf(side, i), rowOf(side, i))));
  for (let i = 0; i < a.rows; i++) {
    const row = rowOf(kernel, i);
    for (let j = 0; j < b.rows; j++) row[j] = gaussian(aSquares[i] + bSquares[j] - 2 * row[j], a.columns);
  }
  return kernel;
}

/** Fills `weights` with each window's signed multiplier. The bias is their sum: a constant 1 added to the kernel. */
function separate(kernel: Matrix, signs: number[], cost: number, random: Random, weights: Float64Array): void {
  const outputs = new Float64Array(signs.length);
  let bias = 0;
  for (let pass = 0, largest = Infinity; pass < MAX_PASSES && largest > TOLERANCE; pass++) {
    largest = 0;
    for (const i of random.shuffled(signs.keys())) {
      const wanted = signs[i] * weights[i] + (1 - signs[i] * (outputs[i] + bias)) / 2;
      const change = signs[i] * Math.min(cost, Math.max(0, wanted)) - weights[i];
      if (change === 0) continue;
      weights[i] += change;
      bias += change;
      addScaled(outputs, rowOf(kernel, i), change);
      largest = Math.max(largest, Math.abs(change));
    }
  }
}

function fitMachines(examples: Examples, rows: number[], cost: number, seed: number): Machines {
  const features = pickRows(examples.features, rows);
  const kernel = kernelMatrix(features, features);
  const random = new Random(seed);
  const machines = range(examples.classes).map((label) => {
    const weights = new Float64Array(rows.length);
    separate(
      kernel,
      rows.map((row) => (examples.labels[row] === label ? 1 : -1)),
      cost,
      random,
      weights,
    );
    return weights;
  });
  const used = range(rows.length).filter((i) => machines.some((weights) => weights[i] !== 0));
  const weights = zeros(machines.length, used.length);
  for (const [label, own] of machines.entries()) rowOf(weights, label).set(used.map((i) => own[i]));
  const [supports, bias] = [pickRows(features, used), Float64Array.from(machines, sum)];
  return { supports, weights, bias, score: (others) => scoreRows({ weights, bias }, kernelMatrix(others, supports)) };
}

export const learner: Learner = baselineLearner({
  maxWindows: (width, room) => storableWindows(width, Math.sqrt(room) * MAX_WINDOWS, room),
  fit(examples, { cost, seed }, report, warn) {
    const plan = planCalibration(examples);
    if (!plan.acrossRepetitions) warn(ONE_REPETITION_WARNING);
    const fit = fitCalibrated(examples, plan, (rows) => fitMachines(examples, rows, cost, seed), report);
    return { tensors: { supports: storeMatrix(fit.supports), ...storeLinear('output', fit, fit.sharpness) } };
  },
  load(model, width) {
    const supports = readMatrix(model, 'supports', undefined, width);
    const classify = linearClassifier(readLinear(model, 'output', supports.rows));
    const distances = new Float64Array(supports.rows);
    return (features) => {
      squaredDistances(supports, features, distances);
      return classify(distances.map((distance) => gaussian(distance, width)));
    };
  },
});
