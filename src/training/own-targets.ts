// A model keeps signal but no targets. To fit a regression model on fewer channels, its own estimates stand in for them.
import { type Dataset, windowOf } from '../datasets/dataset';
import { readMatrix } from '../models/classical/stored';
import { loadPredictor } from '../models/kinds';
import type { Model } from '../models/model';
import { outputNamesOf } from '../models/regression/outputs';

/** `data` has the model's gestures and all of its channels. For any other model than regression, it stays as it is. */
export async function withOwnTargets(model: Model, data: Dataset): Promise<Dataset> {
  const names = outputNamesOf(model);
  if (!names) return data;
  const predictor = await loadPredictor(model);
  const directions = readMatrix(model, 'directions', model.gestures.length, names.length).data;
  const values = new Float32Array(data.size * names.length);
  for (let index = 0; index < data.size; index++) {
    predictor.predict(windowOf(data, index));
    const estimates = predictor.regressed?.().estimates ?? {};
    for (const [at, name] of names.entries()) {
      // An output that the gesture never moved was exactly at rest, which the fit needs to know to make mixtures.
      const still = model.settings.oneAtATime && directions[data.labels[index] * names.length + at] === 0;
      values[index * names.length + at] = still ? model.tensors.origin.data[at] : estimates[name];
    }
  }
  predictor.dispose();
  return { ...data, targets: { names, values } };
}
