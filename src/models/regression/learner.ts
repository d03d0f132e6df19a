// The model for simultaneous proportional control: kernel ridge regression from log amplitudes to several outputs.
import { range } from '../../base/arrays';
import { Random } from '../../base/random';
import { restGestureOf } from '../../control/rest-gesture';
import { type Dataset, windowOf } from '../../datasets/dataset';
import { evenlySpaced } from '../../datasets/sampling';
import { pickTargets } from '../../datasets/targets';
import { fitKernelRidge } from '../../numeric/kernel-ridge';
import { dot, pickRows } from '../../numeric/matrix';
import { fillExamples, phaseOf, planExamples } from '../classical/examples';
import { storeMatrix, storeVector } from '../classical/stored';
import type { CommonOptions, FitContext, Fitted, Learner } from '../model';
import { featureCountOf, logScalerOf, powersOf, toFeatureRows } from './features';
import { isOneAtATime, type Rows, withMixtures } from './mixtures';
import { directionsOf, outputScaleOf, targetsToLearn } from './outputs';
import { loadRegression } from './predictor';
import { usualDistanceOf } from './strangeness';

// docs/proportional.md says how these were chosen.
const MOST_WINDOWS = 30_000;
const MOST_CENTRES = 1500;
const ROWS_PER_CENTRE = 6;
/** The kernel's width, over the root mean square length of the rows of features. */
const WIDTH = 2;
const RIDGE_PER_ROW = 2e-5;

async function fit(data: Dataset, { seed }: CommonOptions, context: FitContext): Promise<Fitted> {
  if (context.from) context.warn('regression cannot adapt a model, so it trains on the new signal alone.');
  const examples = planExamples(data, featureCountOf(data.input), context, MOST_WINDOWS);
  const { windows, labels, features: powers } = examples;
  fillExamples(examples, (index) => powersOf(windowOf(data, index), data.input), phaseOf(context, 'features', 0, 0.2));

  const { names, values } = pickTargets(targetsToLearn(data, context.warn), windows);
  const targets = { rows: windows.length, columns: names.length, data: values };
  const rest = data.gestures.indexOf(restGestureOf(data) ?? '');
  const { origin, span } = outputScaleOf(
    targets,
    range(labels.length).filter((row) => labels[row] === rest),
  );
  for (let at = 0; at < values.length; at++)
    values[at] = (values[at] - origin[at % names.length]) / span[at % names.length];

  const scaler = logScalerOf(powers, data.input.channels);
  const recorded: Rows = { powers, targets, repetitions: windows.map((index) => data.repetitions[index]) };
  const oneAtATime = isOneAtATime(targets);
  const rows = oneAtATime ? withMixtures(recorded, data.input.channels, new Random(seed)) : recorded;
  const features = toFeatureRows(rows.powers, scaler);
  const chosen = evenlySpaced(range(features.rows), Math.min(MOST_CENTRES, Math.ceil(features.rows / ROWS_PER_CENTRE)));
  const length = Math.sqrt(dot(features.data, features.data) / features.rows) || 1;
  const kernel = { centres: pickRows(features, chosen), width: WIDTH * length };
  const report = phaseOf(context, 'fitting', 0.2, 1);
  const weights = fitKernelRidge(kernel, features, rows.targets, RIDGE_PER_ROW * features.rows, report);
  const usualDistance = usualDistanceOf({ ...rows, features }, { ...kernel, chosen }, data.input.channels);
  return {
    settings: { outputs: names, floor: scaler.floor, width: kernel.width, usualDistance, oneAtATime },
    tensors: {
      'scaler.centre': storeVector(scaler.centre),
      'scaler.gain': storeVector(scaler.gain),
      centres: storeMatrix(kernel.centres),
      weights: storeMatrix(weights),
      origin: storeVector(origin),
      span: storeVector(span),
      directions: storeMatrix(directionsOf(targets, labels, data.gestures.length)),
    },
    parameters: weights.data.length,
    history: [],
  };
}

export const learner: Learner = { fit, load: async (model) => loadRegression(model) };
