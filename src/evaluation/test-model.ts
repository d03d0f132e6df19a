// Classifies labelled windows with a trained model and records what happened. Blocks its thread.
import { argMax, groupBy, range } from '../base/arrays';
import { type Dataset, windowOf } from '../datasets/dataset';
import { requireSameInput } from '../datasets/input';
import { pickTargets, requireSameTargets, type WindowTargets } from '../datasets/targets';
import { loadPredictor } from '../models/kinds';
import type { Model, Predictor } from '../models/model';
import { gestureTargets, outputNamesOf } from '../models/regression/outputs';
import type { FoldOutcome } from './outcome';

/** What a fold's outcome says of how its model came to be. */
export type FoldOrigin = Pick<FoldOutcome, 'name' | 'trainWindows' | 'validationWindows' | 'trainSeconds'>;

export async function withPredictor<Result>(
  model: Model,
  use: (predictor: Predictor) => Result | Promise<Result>,
): Promise<Result> {
  const predictor = await loadPredictor(model);
  try {
    return await use(predictor);
  } finally {
    predictor.dispose();
  }
}

/** What a regression model is scored against. Undefined for any other. */
function targetsOf(model: Model, data: Dataset): WindowTargets | undefined {
  const names = outputNamesOf(model);
  if (!names) return undefined;
  if (!data.targets && names.every((name) => model.gestures.includes(name))) return gestureTargets(data, names);
  requireSameTargets(names, data.targets?.names, 'the model');
  return data.targets;
}

/** One outcome for each subject in the data. A gesture that the model lacks counts as wrong. */
export function scoreModel(
  model: Model,
  data: Dataset,
  origin: FoldOrigin,
  progress?: (fraction: number) => void,
): Promise<FoldOutcome[]> {
  // The model brings its own graph, which may be a pruned one.
  requireSameInput(model.input, { ...data.input, graph: undefined, numberColumns: data.numberColumns }, 'the model');
  const gestures = [...new Set([...model.gestures, ...data.gestures])];
  const truthOf = data.gestures.map((gesture) => gestures.indexOf(gesture));
  const targets = targetsOf(model, data);
  const names = targets?.names ?? [];
  let done = 0;
  return withPredictor(model, (predictor) =>
    [...groupBy(range(data.size), (index) => data.subjects[index])].map(([subject, indices]): FoldOutcome => {
      const predicted = new Int32Array(indices.length);
      const confidence = new Float32Array(indices.length);
      const estimates = new Float32Array(indices.length * names.length);
      const startMs = performance.now();
      indices.forEach((index, position) => {
        const probabilities = predictor.predict(windowOf(data, index));
        predicted[position] = argMax(probabilities);
        confidence[position] = probabilities[predicted[position]];
        const regressed = predictor.regressed?.();
        if (regressed)
          estimates.set(
            names.map((name) => regressed.estimates[name]),
            position * names.length,
          );
        progress?.(++done / data.size);
      });
      return {
        ...origin,
        subject: data.subjectNames[subject],
        gestures,
        truth: Int32Array.from(indices, (index) => truthOf[data.labels[index]]),
        predicted,
        confidence,
        contractions: Int32Array.from(indices, (index) => data.contractions[index]),
        ...(targets && { regression: { names, truth: pickTargets(targets, indices).values, estimates } }),
        predictMs: (performance.now() - startMs) / indices.length,
        parameters: model.parameters,
        history: model.history,
      };
    }),
  );
}
