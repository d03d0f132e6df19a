// Runs a regression model. It also names the gesture whose direction is nearest, for whatever shows gestures.
import { clamp, sum } from '../../base/arrays';
import { applyKernelRidge } from '../../numeric/kernel-ridge';
import { rowOf } from '../../numeric/matrix';
import { softmax } from '../../numeric/softmax';
import { MAX_OUTPUTS } from '../../signal/prediction';
import { damaged, readFloats, readMatrix, readPositive } from '../classical/stored';
import type { Model, Predictor, Regressed } from '../model';
import { featureCountOf, powersOf, toFeatures } from './features';
import { outputNamesOf } from './outputs';
import { nearestDistance } from './strangeness';

/** Outputs that lie this far from a gesture's direction make it e times less likely. */
const GESTURE_RADIUS = 0.25;

export function loadRegression(model: Model): Predictor {
  const { input, gestures } = model;
  const names = outputNamesOf(model);
  if (!names?.length || names.length > MAX_OUTPUTS) throw damaged(model, 'list of outputs');
  const width = featureCountOf(input);
  const [centre, gain] = ['scaler.centre', 'scaler.gain'].map((name) => readFloats(model, name, width));
  const scaler = { floor: readPositive(model, 'floor'), centre, gain, channels: input.channels };
  const kernel = { centres: readMatrix(model, 'centres', undefined, width), width: readPositive(model, 'width') };
  const weights = readMatrix(model, 'weights', names.length, kernel.centres.rows);
  const [origin, span] = ['origin', 'span'].map((name) => readFloats(model, name, names.length));
  const directions = readMatrix(model, 'directions', gestures.length, names.length);
  const usualDistance = readPositive(model, 'usualDistance');

  const embed = (window: Float32Array): Float32Array => toFeatures(powersOf(window, input), scaler);
  const probabilities = new Float32Array(gestures.length);
  let latest = { estimates: names.map(() => 0), features: new Float32Array(width) as Float32Array };
  const byName = (convert: (output: number, at: number) => number): Record<string, number> =>
    Object.fromEntries(names.map((name, at) => [name, convert(latest.estimates[at], at)]));
  return {
    predict(window) {
      const features = embed(window);
      latest = { estimates: applyKernelRidge(kernel, weights, features), features };
      for (const label of gestures.keys()) {
        const direction = rowOf(directions, label);
        probabilities[label] =
          -sum(latest.estimates.map((output, at) => (output - direction[at]) ** 2)) / GESTURE_RADIUS ** 2;
      }
      softmax(probabilities);
      return probabilities;
    },
    regressed: (): Regressed => ({
      outputs: byName((output) => clamp(output, -1, 1)),
      estimates: byName((output, at) => origin[at] + span[at] * output),
      strangeness: nearestDistance(latest.features, kernel.centres, input.channels) / usualDistance,
    }),
    embed,
    dispose: () => undefined,
  };
}
