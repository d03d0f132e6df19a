// Turns labelled windows into a model, whatever its kind. Blocks its thread.
import { MyographError } from '../base/errors';
import type { JsonObject } from '../base/json';
import { type Dataset, windowOf } from '../datasets/dataset';
import { signalRecordOf } from '../datasets/fingerprints';
import { requireSameInput } from '../datasets/input';
import { withOnsets } from '../datasets/onsets';
import { rewiredDataset } from '../datasets/wiring';
import { behindWiring, modelKind } from '../models/kinds';
import type { FitContext, Learner, Model } from '../models/model';
import { MAX_GESTURES } from '../models/model-file';
import { resolveTrainingOptions, type TrainingOptions } from '../models/options';
import { partOf } from '../models/progress';
import { amplitudeOf } from '../signal/amplitude';
import { chooseEdges } from './pruning/choose-edges';
import type { PruningOptions } from './pruning/options';
import { withEdges } from './pruning/ranking';

/** How a model is made. */
export interface Recipe {
  options: Partial<TrainingOptions>;
  /** First train a model with the options `explained`, and prune the graph by it. */
  pruning?: { explained: Partial<TrainingOptions>; options: PruningOptions };
}

export function amplitudeRanges(data: Dataset): [number, number][] {
  const ranges = data.gestures.map((): [number, number] => [Infinity, 0]);
  for (let index = 0; index < data.size; index++) {
    const amplitude = amplitudeOf(windowOf(data, index), data.input.channels);
    const [least, greatest] = ranges[data.labels[index]];
    ranges[data.labels[index]] = [Math.min(least, amplitude), Math.max(greatest, amplitude)];
  }
  return ranges;
}

function requireTrainable({ gestures, input, targets, numberColumns }: Dataset, kind: string, from?: Model): void {
  if (gestures.length < 2 && !(targets && kind === 'regression')) {
    throw new MyographError('BAD_INPUT', `All training windows are "${gestures[0]}". Record at least two gestures.`);
  }
  if (gestures.length > MAX_GESTURES) {
    throw new MyographError(
      'LIMIT',
      `There are ${gestures.length} gestures, over the limit of ${MAX_GESTURES}. Check the label column.`,
    );
  }
  if (modelKind(kind).needsGraph && !input.graph) {
    throw new MyographError('BAD_INPUT', `${kind} needs a graph. Wire emg-graph between emg-window and the trainer.`);
  }
  if (from && from.kind !== kind) {
    throw new MyographError(
      'MISMATCH',
      `The model to start from is ${from.kind}, but the trainer makes ${kind}. Choose ${from.kind}.`,
    );
  }
  if (from) requireSameInput(from.input, { ...input, numberColumns }, 'the model to start from');
}

/** Trains, explains, prunes and trains again, all on the same windows. */
async function trainPruned(data: Dataset, { options, pruning }: Required<Recipe>, context: FitContext): Promise<Model> {
  // A checkpoint would not say which of the two trainings it belongs to.
  const { threads, progress, warn } = context;
  const whole = { threads, progress, warn };
  const model = await trainModel(data, { options: pruning.explained }, partOf(whole, 0, 0.4));
  const edges = await chooseEdges(model, data, pruning.options, partOf(whole, 0.4, 0.6), trainModel);
  return trainModel(withEdges(data, edges), { options }, partOf(whole, 0.6, 1));
}

export async function trainModel(windows: Dataset, recipe: Recipe, context: FitContext): Promise<Model> {
  const { pruning } = recipe;
  if (pruning && !context.from) return trainPruned(windows, { ...recipe, pruning }, context);
  const options = resolveTrainingOptions(recipe.options);
  // A model keeps its pruned graph when it is adapted.
  const { graph } = context.from?.input ?? {};
  const data = graph?.kind === 'pruned' ? { ...windows, input: { ...windows.input, graph } } : windows;
  requireTrainable(data, options.model, context.from);
  if (data.targets && options.model !== 'regression') {
    context.warn(`${options.model} names gestures and ignores the targets. For continuous outputs, choose regression.`);
  }
  const learner = await modelKind(options.model).learner();
  // A model that is fine-tuned goes on seeing each muscle on the channel where it learnt it.
  const wiring = context.from?.wiring;
  const from = context.from && behindWiring(context.from);
  const learnt = options.learnOnsets ? withOnsets(data) : data;
  const fitted = await learner.fit(rewiredDataset(learnt, wiring), options, { ...context, from });
  const { settings, tensors, parameters, history } = fitted;
  return {
    kind: options.model,
    input: data.input,
    gestures: data.gestures,
    amplitudeRanges: amplitudeRanges(data),
    options: options as JsonObject,
    trainedOn: signalRecordOf(data, from?.trainedOn),
    settings,
    tensors,
    parameters,
    history,
    ...(wiring && { wiring }),
  };
}

export async function requireRecentrable(model: Model, data: Dataset): Promise<Required<Learner>['recentre']> {
  requireSameInput(model.input, { ...data.input, numberColumns: data.numberColumns }, 'the model to re-centre');
  const { recentre } = await modelKind(model.kind).learner();
  if (recentre) return recentre;
  throw new MyographError(
    'BAD_OPTION',
    `${model.kind} cannot be re-centred. Use adapt, or fine-tune it on labelled signal.`,
  );
}

/** Moves a model's centre to that of the windows, which must hold the gestures as its training did. Labels are not used. */
export async function recentreModel(model: Model, data: Dataset): Promise<Model> {
  const recentre = await requireRecentrable(model, data);
  return { ...model, ...(await recentre(behindWiring(model), rewiredDataset(data, model.wiring))) };
}
