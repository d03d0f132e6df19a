// Runs every fold of an evaluation and sums them up.
import { setImmediate as nextTurn } from 'node:timers/promises';
import { mean } from '../base/arrays';
import type { JsonObject } from '../base/json';
import { type Dataset, select } from '../datasets/dataset';
import { holdsOf } from '../datasets/holds';
import { requireSameInput } from '../datasets/input';
import { foldsOf, leakWarningOf, parseSplit } from '../datasets/splits';
import type { Insights } from '../evaluation/insights/insights';
import { sharedSignalWarnings, startingModelWarnings, withoutCopies } from '../evaluation/leaks';
import { type Evaluation, type FoldSummary, summarise } from '../evaluation/summary';
import type { JobControl } from '../jobs/job';
import type { FoldInput, FoldOutput, TransferBaselines } from '../jobs/kinds/fold';
import { runAll } from '../jobs/run-all';
import type { JobRunner } from '../jobs/runner';
import type { Model } from '../models/model';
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
  /** Train one model on all subjects, where the split would train one for each. */
  pool?: boolean;
  /** Also explain the first fold's model, which takes some thousands of predictions. */
  explain?: boolean;
  /** What was noticed while the data was read, to stand in the result. */
  warnings?: string[];
}

export interface EvaluationResult extends Evaluation {
  folds: (FoldSummary & { transfer?: TransferBaselines })[];
  /** Whether one model served all subjects. */
  pooled?: boolean;
  /** Means over the folds of a transfer split. */
  transfer?: TransferBaselines;
  insights?: Insights;
}

export interface PlannedFolds {
  inputs: (() => FoldInput)[];
  warnings: string[];
}

export interface FoldResults {
  outputs: FoldOutput[];
  warnings: string[];
}

export async function planFolds(plan: EvaluationPlan): Promise<PlannedFolds> {
  const { recipe, adaptation = recipe, from, data, test, pool } = plan;
  if (typeof test !== 'string') {
    requireSameInput(data.input, test.input, 'the training data');
    return {
      inputs: [() => ({ name: 'test data', recipe, from, train: data, test })],
      warnings: [...sharedSignalWarnings(data, test), ...startingModelWarnings(from, test)],
    };
  }
  const split = parseSplit(test);
  const knownLeak = leakWarningOf(split);
  const holds = holdsOf(data);
  const { inputs, warnings }: PlannedFolds = { inputs: [], warnings: startingModelWarnings(from, data) };
  if (knownLeak) warnings.push(knownLeak);
  await nextTurn();
  for (const drawn of foldsOf(data, split, resolveTrainingOptions(recipe.options).seed, pool)) {
    const { fold, warning } = withoutCopies(drawn, holds, split);
    if (warning) warnings.push(warning);
    inputs.push(() => ({
      name: fold.name,
      recipe,
      from,
      train: select(data, fold.train),
      test: select(data, fold.test),
      ...(fold.adapt && { adapt: { data: select(data, fold.adapt), recipe: adaptation } }),
    }));
    await nextTurn();
  }
  return { inputs, warnings };
}

/** Runs the plan's own folds, unless others are given. */
export async function runFolds(
  plan: EvaluationPlan,
  runner: JobRunner,
  control: JobControl,
  folds?: PlannedFolds,
): Promise<FoldResults> {
  const planned = folds ?? (await planFolds(plan));
  const warnings = new Set<string>();
  const onWarning = (text: string): void => {
    if (!warnings.has(text)) control.onWarning?.(text);
    warnings.add(text);
  };
  for (const text of [...(plan.warnings ?? []), ...planned.warnings]) onWarning(text);
  const jobs = planned.inputs.map((input, index) => () => ({ ...input(), explain: plan.explain && index === 0 }));
  return { outputs: await runAll(runner, 'fold', jobs, { ...control, onWarning }), warnings: [...warnings] };
}

function meanBaselines(outputs: FoldOutput[]): TransferBaselines | undefined {
  const all = outputs.flatMap(({ baselines }) => baselines ?? []);
  if (all.length === 0) return undefined;
  const names = Object.keys(all[0]) as (keyof TransferBaselines)[];
  const means = { ...all[0] };
  for (const name of names) means[name] = mean(all.flatMap((baselines) => baselines[name] ?? []));
  return means;
}

/** Sums up folds that may have been run in several parts. */
export function resultOf(
  { name, recipe, pool }: Pick<EvaluationPlan, 'name' | 'recipe' | 'pool'>,
  split: string,
  parts: FoldResults[],
): EvaluationResult {
  const outputs = parts.flatMap((part) => part.outputs);
  const warnings = [...new Set(parts.flatMap((part) => part.warnings))];
  const folds = outputs.flatMap(({ outcomes }) => outcomes);
  const options = resolveTrainingOptions(recipe.options) as JsonObject;
  const [{ insights }] = outputs;
  const transfer = meanBaselines(outputs);
  const summary = summarise({ name, options, split, warnings, folds });
  // A transfer fold tests one subject, so it has one outcome.
  const withBaselines = transfer && {
    transfer,
    folds: summary.folds.map((fold, index) => ({ ...fold, transfer: outputs[index].baselines })),
  };
  return { ...summary, ...(pool && { pooled: true }), ...withBaselines, ...(insights && { insights }) };
}

export async function evaluate(
  plan: EvaluationPlan,
  runner: JobRunner,
  control: JobControl = {},
): Promise<EvaluationResult> {
  return resultOf(plan, typeof plan.test === 'string' ? plan.test : 'test data', [
    await runFolds(plan, runner, control),
  ]);
}
