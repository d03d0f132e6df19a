// Trains a network a little further on the signal that it keeps.
import { rewiredDataset, type Wiring } from '../datasets/wiring';
import { keptMixture } from '../models/kept-mixture';
import { behindWiring, modelKind } from '../models/kinds';
import type { FitContext, Model } from '../models/model';
import { resolveTrainingOptions } from '../models/options';

const WINDOWS_EACH = 600;
const MOST_EPOCHS = 6;

/** A network cannot lose an input, so it learns to do with silence on the channels in `without`. */
export async function fineTuned(
  model: Model & { wiring: Wiring },
  without: number[],
  context: FitContext,
): Promise<Model> {
  const { sources, signs } = model.wiring;
  const wiring = { sources, signs: signs.map((sign, place) => (without.includes(sources[place]) ? 0 : sign || 1)) };
  const data = rewiredDataset(keptMixture(model, without, WINDOWS_EACH), wiring);
  const options = resolveTrainingOptions({
    ...model.options,
    epochs: Math.min(MOST_EPOCHS, Math.ceil(model.history.length / 2)),
    schedule: 'one-cycle',
    validationFraction: 0,
    patience: 0,
    freeze: 'none',
  });
  const learner = await modelKind(model.kind).learner();
  const { tensors } = await learner.fit(data, options, { ...context, from: behindWiring(model) });
  return { ...model, tensors, wiring };
}
