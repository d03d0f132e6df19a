// What the baselines share: hand-made features, standardised with the training windows, go into a classifier.
import type { JsonObject } from '../../base/json';
import { type Dataset, windowOf } from '../../datasets/dataset';
import { addScaled, type Floats, type Matrix, rowOf } from '../../numeric/matrix';
import { FeatureExtractor, featureCount } from '../../signal/features/extractor';
import { parseFeatures } from '../../signal/features/names';
import type { CommonOptions, FitContext, Fitted, Learner, Model, Predictor } from '../model';
import { type Examples, fillExamples, phaseOf, planExamples, type Report } from './examples';
import { classicalDefaults } from './options';
import { damaged, readFloats, storeVector, type Tensors } from './stored';

export type BaselineOptions = CommonOptions & typeof classicalDefaults;

/** A classifier of standardised features. */
export interface Method {
  /** The most windows that it can learn from, given the number of features and the examples' `room`. */
  maxWindows?(width: number, room: number): number;
  fit(
    examples: Examples,
    options: BaselineOptions,
    report: Report,
    warn: (text: string) => void,
  ): { tensors: Tensors; settings?: JsonObject };
  /** The result gives probabilities that are valid until its next call. */
  load(model: Model, width: number): (features: Float32Array) => Float32Array;
}

interface Scaler {
  centre: Floats;
  /** One over the standard deviation; 0 for a feature that never varied. */
  gain: Floats;
}

function scalerOf(features: Matrix): Scaler {
  const { rows, columns, data } = features;
  const [centre, variance] = [new Float64Array(columns), new Float64Array(columns)];
  for (let row = 0; row < rows; row++) addScaled(centre, rowOf(features, row), 1 / rows);
  for (let row = 0; row < rows; row++) {
    for (let j = 0; j < columns; j++) variance[j] += (data[row * columns + j] - centre[j]) ** 2 / rows;
  }
  const gain = variance.map((value, j) => {
    const deviation = Math.sqrt(value);
    return deviation > 1e-6 * Math.abs(centre[j]) + 1e-30 ? 1 / deviation : 0;
  });
  return { centre: Float32Array.from(centre), gain: Float32Array.from(gain) };
}

function standardise(features: Float32Array, { centre, gain }: Scaler): Float32Array {
  for (let j = 0; j < features.length; j++) features[j] = (features[j] - centre[j]) * gain[j];
  return features;
}

export function baselineLearner(method: Method): Learner {
  return {
    async fit(data: Dataset, given: CommonOptions, context: FitContext): Promise<Fitted> {
      const options = { ...classicalDefaults, ...given };
      if (context.from) {
        context.warn(`${options.model} cannot adapt a model, so it trains on the new signal alone. connectivity can.`);
      }
      const names = parseFeatures(options.features);
      const width = featureCount(names, data.input);
      const room = options.memoryMb / classicalDefaults.memoryMb;
      const examples = planExamples(data, width, context, method.maxWindows?.(width, room), room);
      const extractor = new FeatureExtractor(names, data.input);
      fillExamples(examples, (index) => extractor.extract(windowOf(data, index)), phaseOf(context, 'features', 0, 0.3));
      const scaler = scalerOf(examples.features);
      for (let row = 0; row < examples.features.rows; row++) standardise(rowOf(examples.features, row), scaler);
      const report = phaseOf(context, 'fitting', 0.3, 1);
      const { tensors, settings } = method.fit(examples, options, report, (text) => context.warn(text));
      return {
        settings: { features: names.join(','), ...settings },
        tensors: { 'scaler.centre': storeVector(scaler.centre), 'scaler.gain': storeVector(scaler.gain), ...tensors },
        parameters: Object.values(tensors).reduce((total, { data }) => total + data.length, 0),
        history: [],
      };
    },

    async load(model: Model): Promise<Predictor> {
      if (typeof model.settings.features !== 'string') throw damaged(model, 'list of features');
      const names = parseFeatures(model.settings.features, 'BAD_MODEL');
      const width = featureCount(names, model.input);
      const scaler = {
        centre: readFloats(model, 'scaler.centre', width),
        gain: readFloats(model, 'scaler.gain', width),
      };
      const classify = method.load(model, width);
      const extractor = new FeatureExtractor(names, model.input);
      const embed = (window: Float32Array): Float32Array => standardise(extractor.extract(window), scaler);
      return { predict: (window) => classify(embed(window)), embed, dispose: () => undefined };
    },
  };
}
