// Fits a model without epochs again on the signal that it keeps. Blocks its thread.
import { range } from '../base/arrays';
import { windowsIn } from '../datasets/stretches';
import { rewiredDataset, wiringOf } from '../datasets/wiring';
import { keptParts } from '../models/kept-signal';
import { modelKind } from '../models/kinds';
import type { FitContext, Model } from '../models/model';
import { resolveTrainingOptions } from '../models/options';

/** The result takes the same windows as the model, and ignores the channels in `without`. The model must keep signal. */
export async function refitModel(model: Model, without: readonly number[], context: FitContext): Promise<Model> {
  const { wiring: _, ...unwired } = model;
  const wiring = wiringOf(range(model.input.channels).filter((channel) => !without.includes(channel)));
  const data = rewiredDataset(windowsIn(keptParts(model, without), model.input, model.gestures), wiring);
  const learner = await modelKind(model.kind).learner();
  const fitted = await learner.fit(data, resolveTrainingOptions(model.options), context);
  return { ...unwired, ...fitted, ...(without.length > 0 && { wiring }) };
}
