// The job that trains on one side of a fold and tests on the other.
import { mean } from '../../base/arrays';
import type { Dataset } from '../../datasets/dataset';
import { validationSides } from '../../datasets/validation';
import { type Insights, insightsOf } from '../../evaluation/insights/insights';
import type { FoldOutcome } from '../../evaluation/outcome';
import { scoreModel, withPredictor } from '../../evaluation/test-model';
import { modelKind } from '../../models/kinds';
import type { Model } from '../../models/model';
import { partOf } from '../../models/progress';
import { type Recipe, recentreModel, trainModel } from '../../training/train';
import type { JobContext } from '../job';

export interface FoldInput {
  name: string;
  recipe: Recipe;
  train: Dataset;
  test: Dataset;
  /** The model that training starts from. */
  from?: Model;
  /** A model already trained on `train`, which is then only tested. */
  trained?: Model;
  /** How long `trained` took. */
  trainedSeconds?: number;
  /** Send back the model of `train`, for other folds to use. */
  returnModel?: boolean;
  adapt?: { data: Dataset; recipe: Recipe };
  /** Also work out the embedding's map and the channels' relevance. */
  explain?: boolean;
}

/** Accuracy on the same test windows with less than full adaptation. */
export interface TransferBaselines {
  unadapted: number;
  /** Trained on the new subject's first repetitions and nothing else. */
  alone: number;
  /** Adapted without their labels, for models that can be. */
  recentred?: number;
}

export interface FoldOutput {
  /** One for each subject in the test data. */
  outcomes: FoldOutcome[];
  baselines?: TransferBaselines;
  insights?: Insights;
  general?: { model: Model; seconds: number };
}

async function accuracyOf(model: Model, test: Dataset): Promise<number> {
  const [{ truth, predicted }] = await scoreModel(model, test, { name: '', trainWindows: 0, trainSeconds: 0 });
  return mean(Array.from(truth, (label, index) => Number(label === predicted[index])));
}

async function baselinesOf(
  general: Model,
  own: Dataset,
  { recipe, test }: FoldInput,
  context: JobContext,
): Promise<TransferBaselines> {
  const { recentre } = await modelKind(general.kind).learner();
  return {
    unadapted: await accuracyOf(general, test),
    alone: await accuracyOf(await trainModel(own, recipe, context), test),
    ...(recentre && { recentred: await accuracyOf(await recentreModel(general, own), test) }),
  };
}

function explained(model: Model, test: Dataset, context: JobContext): Promise<Insights> {
  const progress = (fraction: number): void => context.progress({ phase: 'explaining', fraction });
  return withPredictor(model, (predictor) => insightsOf(model, predictor, test, Number(model.options.seed), progress));
}

export async function run(input: FoldInput, context: JobContext): Promise<FoldOutput> {
  const { name, recipe, train, test, from, trained, trainedSeconds = 0, adapt, explain } = input;
  const startMs = performance.now();
  const general = trained ?? (await trainModel(train, recipe, { ...partOf(context, 0, adapt ? 0.7 : 0.9), from }));
  const seconds = (performance.now() - startMs) / 1000;
  const model = adapt
    ? await trainModel(adapt.data, adapt.recipe, { ...partOf(context, 0.7, 0.8), from: general })
    : general;
  for (const gesture of test.gestures.filter((tested) => !model.gestures.includes(tested))) {
    context.warn(
      `The label ${JSON.stringify(gesture)} is tested where it was not learnt, so it counts as wrong. Record it in more repetitions.`,
    );
  }
  const origin = {
    name,
    trainWindows: train.size + (adapt?.data.size ?? 0),
    validationWindows: validationSides(train, general.options).validation.length,
    trainSeconds: trainedSeconds + (performance.now() - startMs) / 1000,
  };
  const baselines = adapt && (await baselinesOf(general, adapt.data, input, partOf(context, 0.8, 0.9)));
  const testing = partOf(context, 0.9, explain ? 0.95 : 1);
  const outcomes = await scoreModel(model, test, origin, (fraction) =>
    testing.progress({ phase: 'testing', fraction }),
  );
  const insights = explain ? await explained(model, test, partOf(context, 0.95, 1)) : undefined;
  return { outcomes, baselines, insights, ...(input.returnModel && { general: { model: general, seconds } }) };
}
