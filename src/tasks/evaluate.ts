// Runs every fold of an evaluation and sums them up.
import { setImmediate as nextTurn } from 'node:timers/promises';
import { mean } from '../base/arrays';
import type { JsonObject } from '../base/json';
import { type Dataset, indicesWhere, select } from '../datasets/dataset';
import { holdsOf, windowsKnownFrom } from '../datasets/holds';
import { requireSameInput } from '../datasets/input';
import { type Fold, foldsOf, LEAK_WARNING, parseSplit } from '../datasets/splits';
import { type HeldOut, holdOut } from '../datasets/validation';
import type { Insights } from '../evaluation/insights/insights';
import { sharedSignalWarnings, startingModelWarnings, UNKNOWN_PAST_WARNING, withoutCopies } from '../evaluation/leaks';
import { type Evaluation, type FoldSummary, summarise } from '../evaluation/summary';
import type { JobControl } from '../jobs/job';
import type { FoldInput, FoldOutput, TransferBaselines } from '../jobs/kinds/fold';
import { runAll } from '../jobs/run-all';
import type { JobRunner } from '../jobs/runner';
import type { Model, Progress } from '../models/model';
import { resolveTrainingOptions } from '../models/options';
import type { Recipe } from '../training/train';

export interface EvaluationPlan {
  name: string;
  recipe: Recipe;
  /** How a transfer split adapts to the new subject; `recipe` by default. */
  adaptation?: Recipe;
  /** A model that every fold starts from. */
  from?: Model;
  data: Dataset;
  /** A split of `data` such as "repetitions", or separate test data. */
  test: string | Dataset;
  /** Also explain the first fold's model, which takes some thousands of predictions. */
  explain?: boolean;
  /** What was noticed while the data was read, to stand in the result. */
  warnings?: string[];
}

export interface EvaluationResult extends Evaluation {
  folds: (FoldSummary & { transfer?: TransferBaselines })[];
  /** Means over the folds of a transfer split. */
  transfer?: TransferBaselines;
  insights?: Insights;
}

/** Share of the windows that a check holds out, for a model that has no validation windows of its own. */
const CHECK_FRACTION = 0.34;

interface PlannedFolds {
  inputs: (() => FoldInput)[];
  warnings: string[];
}

async function planFolds({ recipe, adaptation = recipe, from, data, test }: EvaluationPlan): Promise<PlannedFolds> {
  if (typeof test !== 'string') {
    requireSameInput(data.input, test.input, 'the training data');
    return {
      inputs: [() => ({ name: 'test data', recipe, from, train: data, test })],
      warnings: [...sharedSignalWarnings(data, test), ...startingModelWarnings(from, test)],
    };
  }
  const split = parseSplit(test);
  const holds = holdsOf(data);
  const folds: Fold[] = [];
  const warnings = startingModelWarnings(from, data);
  await nextTurn();
  for (const drawn of foldsOf(data, split, resolveTrainingOptions(recipe.options).seed)) {
    const { fold, warning } =
      split.kind === 'shuffled' ? { fold: drawn, warning: LEAK_WARNING } : withoutCopies(drawn, holds);
    folds.push(fold);
    if (warning) warnings.push(warning);
    await nextTurn();
  }
  const inputs = folds.map((fold) => () => ({
    name: fold.name,
    recipe,
    from,
    train: select(data, fold.train),
    test: select(data, fold.test),
    ...(fold.adapt && { adapt: { data: select(data, fold.adapt), recipe: adaptation } }),
  }));
  return { inputs, warnings };
}

function meanBaselines(outputs: FoldOutput[]): TransferBaselines | undefined {
  const all = outputs.flatMap(({ baselines }) => baselines ?? []);
  if (all.length === 0) return undefined;
  const names = Object.keys(all[0]) as (keyof TransferBaselines)[];
  const means = { ...all[0] };
  for (const name of names) means[name] = mean(all.flatMap((baselines) => baselines[name] ?? []));
  return means;
}

async function runFolds(
  { name, recipe, explain, warnings: ofData = [] }: Omit<EvaluationPlan, 'test'>,
  split: string,
  { inputs, warnings: known }: PlannedFolds,
  runner: JobRunner,
  control: JobControl,
): Promise<EvaluationResult> {
  const warnings = new Set<string>();
  const onWarning = (text: string): void => {
    if (!warnings.has(text)) control.onWarning?.(text);
    warnings.add(text);
  };
  for (const text of [...ofData, ...known]) onWarning(text);
  const jobs = inputs.map((input, index) => (): FoldInput => ({ ...input(), explain: explain && index === 0 }));
  const outputs = await runAll(runner, 'fold', jobs, { ...control, onWarning });
  const folds = outputs.flatMap(({ outcomes }) => outcomes);
  const options = resolveTrainingOptions(recipe.options) as JsonObject;
  const [{ insights }] = outputs;
  const transfer = meanBaselines(outputs);
  const summary = summarise({ name, options, split, warnings: [...warnings], folds });
  // A transfer fold tests one subject, so it has one outcome.
  const withBaselines = transfer && {
    transfer,
    folds: summary.folds.map((fold, index) => ({ ...fold, transfer: outputs[index].baselines })),
  };
  return { ...summary, ...withBaselines, ...(insights && { insights }) };
}

export async function evaluate(
  plan: EvaluationPlan,
  runner: JobRunner,
  control: JobControl = {},
): Promise<EvaluationResult> {
  return runFolds(
    plan,
    typeof plan.test === 'string' ? plan.test : 'test data',
    await planFolds(plan),
    runner,
    control,
  );
}

/**
 * A quick figure for a model that has just been trained on `data`. One with validation windows is tested on those;
 * any other is fitted again without some windows. No window that `plan.from` was trained on is tested.
 * Undefined when nothing can be held out.
 */
export async function checkModel(
  model: Model,
  plan: Omit<EvaluationPlan, 'test'>,
  runner: JobRunner,
  control: JobControl = {},
): Promise<EvaluationResult | undefined> {
  const { data, recipe } = plan;
  const { validationFraction, seed } = model.options;
  const known = windowsKnownFrom(data, plan.from?.trainedOn ?? []);
  const validated = typeof validationFraction === 'number' && validationFraction > 0 && known.length === 0;
  const fraction = validated ? validationFraction : CHECK_FRACTION;
  const ofNewSignal = known.length > 0 ? holdOutBeside(data, known, fraction, Number(seed)) : undefined;
  // A starting model that knows the answers would pass any test.
  const anew = ofNewSignal?.validation.length === 0;
  const from = anew ? undefined : plan.from;
  const { fit, validation } = ofNewSignal && !anew ? ofNewSignal : holdOut(data, fraction, Number(seed));
  if (validation.length === 0) return undefined;
  const holds = holdsOf(data);
  const fitted = new Set(fit.map((index) => holds[index]));
  const apart = validation.every((index) => !fitted.has(holds[index]));
  const name = `${validated ? 'validation' : 'held-out'} ${apart ? 'repetitions' : 'ends of contractions'}`;
  const input = {
    name,
    recipe,
    from,
    train: select(data, fit),
    test: select(data, validation),
    ...(validated && { trained: model }),
  };
  // The epochs of a second fit are not those of the model.
  const onProgress = ({ fraction }: Progress): void => control.onProgress?.({ phase: 'checking', fraction });
  const result = await runFolds(plan, name, { inputs: [() => input], warnings: [] }, runner, {
    ...control,
    onProgress,
  });
  if (validated) result.warnings.push('These windows also chose the best epoch, so new signal may score lower.');
  if (!apart)
    result.warnings.push('The same contractions were trained on, so this is optimistic. Record more repetitions.');
  if (anew) {
    result.warnings.push(
      'The starting model was already trained on this signal, so the figure is that of a model trained without it. Record new repetitions to test the fine-tuned model.',
    );
  }
  if (from && !from.trainedOn) result.warnings.push(UNKNOWN_PAST_WARNING);
  return result;
}

/** Holds out none of the `known` windows. */
function holdOutBeside(data: Dataset, known: number[], fraction: number, seed: number): HeldOut {
  const isKnown = new Set(known);
  const others = indicesWhere(data, (index) => !isKnown.has(index));
  const { fit, validation } = holdOut(select(data, others), fraction, seed);
  return {
    fit: [...known, ...fit.map((place) => others[place])].sort((a, b) => a - b),
    validation: validation.map((place) => others[place]),
  };
}
