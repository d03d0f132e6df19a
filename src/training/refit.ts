// Fits a model without epochs again on the signal that it keeps. Blocks its thread.
import { range } from '../base/arrays';
import { rewiredDataset, wiringOf } from '../datasets/wiring';
import { keptMixture } from '../models/kept-mixture';
import { modelKind } from '../models/kinds';
import type { FitContext, Model } from '../models/model';
import { resolveTrainingOptions } from '../models/options';
import { withOwnTargets } from './own-targets';

/** Windows of each gesture. Many channels make each window costly, and need fewer. */
const windowsEach = (channels: number): number => (channels <= 16 ? 400 : 120);

/** The result takes the same windows as the model, and ignores the channels in `without`. The model must keep signal. */
export async function refitModel(model: Model, without: readonly number[], context: FitContext): Promise<Model> {
  const { wiring: _, ...unwired } = model;
  const { channels } = model.input;
  const wiring = wiringOf(range(channels).filter((channel) => !without.includes(channel)));
  const mixture = await withOwnTargets(model, keptMixture(model, without, windowsEach(channels)));
  // Once it has met its wearer, a model of several people is theirs.
  const subjects = model.kept?.sessions.length ? mixture.subjects.map(() => 0) : mixture.subjects;
  const pooled = new Set(model.kept?.calibration.stretches.map(({ subject }) => subject)).size > 1;
  const data = rewiredDataset({ ...mixture, subjects, pooled }, wiring);
  const learner = await modelKind(model.kind).learner();
  const fitted = await learner.fit(data, resolveTrainingOptions(model.options), context);
  return { ...unwired, ...fitted, ...(without.length > 0 && { wiring }) };
}
