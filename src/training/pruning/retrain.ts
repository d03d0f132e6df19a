// Train, explain, prune and train again, all on the same windows. Blocks its thread.
import { inlineRunner } from '../../jobs/inline-runner';
import { partOf } from '../../jobs/job';
import type { FitContext, Model } from '../../models/model';
import type { Dataset } from '../dataset';
import { type Recipe, trainModel } from '../train';
import { prune } from './prune';
import { withEdges } from './ranking';

export async function trainPruned(
  data: Dataset,
  { options, pruning }: Required<Recipe>,
  context: FitContext,
): Promise<Model> {
  // A checkpoint would not say which of the two trainings it belongs to.
  const { threads, progress, warn } = context;
  const whole = { threads, progress, warn };
  const model = await trainModel(data, { options: pruning.explained }, partOf(whole, 0, 0.4));
  const { edges } = await prune({ options: pruning.options, data, model }, inlineRunner(whole), {
    onProgress: partOf(whole, 0.4, 0.6).progress,
  });
  return trainModel(withEdges(data, edges), { options }, partOf(whole, 0.6, 1));
}
