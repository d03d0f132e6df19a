// Re-centres a model only on signal that holds its gestures, and only in their proportions of the calibration.
import { range, sum } from '../base/arrays';
import { indicesWhere, select } from '../datasets/dataset';
import { windowsIn } from '../datasets/stretches';
import { rewiredDataset } from '../datasets/wiring';
import { behindWiring } from '../models/kinds';
import type { FitContext, Model } from '../models/model';
import { recentreModel, requireRecentrable } from '../training/train';
import { type AdaptInput, adaptModel } from './adapt';
import { examineSignal, isUnchanged, requireSupport } from './examine';
import { labelledHolds } from './sessions';

const WINDOWS = 500;

function sharesOf({ gestures, kept }: Model): number[] {
  const samples = gestures.map((name) =>
    kept ? sum(kept.calibration.stretches.map(({ gesture, samples: own }) => (gesture === name ? own : 0))) : 1,
  );
  return samples.map((own) => own / sum(samples));
}

export async function recentreOnGestures(input: AdaptInput, context: FitContext): Promise<Model> {
  const { model, data } = input;
  await requireRecentrable(model, data);
  const found = model.kept
    ? examineSignal(model, data)
    : examineSignal(behindWiring(model), rewiredDataset(data, model.wiring));
  if (!found.enough) requireSupport(model, found);
  const session = windowsIn([labelledHolds(model, found)], model.input, model.gestures);
  const complete = new Set(session.labels).size === model.gestures.length;
  // The centre of some of the gestures is not the centre of all. Adapting can do without the rest.
  if (!complete || (!model.kept && model.wiring)) return (await adaptModel(input, context)).model;
  if (!isUnchanged(found))
    context.warn('The electrodes seem to have moved, which re-centring does not undo. Use adapt.');
  const balanced = sharesOf(model).flatMap((share, label) => {
    const own = indicesWhere(session, (index) => session.labels[index] === label);
    const count = Math.ceil(share * WINDOWS);
    return range(count).map((i) => own[Math.floor(((i + 0.5) * own.length) / count)]);
  });
  return recentreModel(model, select(session, balanced));
}
