// Massa 2023's Table III: the network trained anew at each graph size, beside a random graph of that size.
import { mean } from '../../base/arrays';
import { MyographError } from '../../base/errors';
import { Random } from '../../base/random';
import type { ScoredEdge } from '../../graph/graph-file';
import { type JobControl, stepOf } from '../../jobs/job';
import { runAll } from '../../jobs/run-all';
import type { JobRunner } from '../../jobs/runner';
import type { Model } from '../../models/model';
import { type Dataset, select } from '../dataset';
import { scoreFold } from '../scores';
import { keptCount, validationOf, withEdges } from './ranking';

/** The paper's 884, 663, 552, 442, 332, 221, 110 and 55 edges, as fractions. */
const SIZES = [1, 3 / 4, 5 / 8, 1 / 2, 3 / 8, 1 / 4, 1 / 8, 1 / 16];

export interface SweepScores {
  accuracy: number;
  macroF1: number;
  gesturesOver10PercentError: number;
  predictMs: number;
}

export interface SweepRow {
  edges: number;
  /** Whether the kept edges are the best ranked, or drawn at random. */
  choice: 'ranked' | 'random';
  validation: SweepScores;
  test?: SweepScores;
}

export interface Sweep {
  rows: SweepRow[];
  /** The ranked size with the best validation accuracy; the smaller of equals. Test data has no say. */
  chosenEdges: number;
}

export interface SweepPlan {
  model: Model;
  data: Dataset;
  test?: Dataset;
  /** Best first. */
  ranked: ScoredEdge[];
  seed: number;
}

async function scoresOf(
  trained: Model,
  test: Dataset,
  runner: JobRunner,
  { signal }: JobControl,
): Promise<SweepScores> {
  const { outcomes } = await runner.run(
    'fold',
    { name: '', recipe: { options: trained.options }, train: test, test, trained },
    { signal },
  );
  const folds = outcomes.map((outcome) => ({ ...outcome, ...scoreFold(outcome) }));
  const over = (name: keyof SweepScores): number => mean(folds.map((fold) => fold[name]));
  return {
    accuracy: over('accuracy'),
    macroF1: over('macroF1'),
    gesturesOver10PercentError: over('gesturesOver10PercentError'),
    predictMs: over('predictMs'),
  };
}

export async function sweep(
  { model, data, test, ranked, seed }: SweepPlan,
  runner: JobRunner,
  control: JobControl,
): Promise<Sweep> {
  const validation = select(data, validationOf(model, data));
  if (validation.size === 0) {
    throw new MyographError(
      'BAD_OPTION',
      'A sweep chooses its size on validation windows. Train the model with validationFraction above 0.',
    );
  }
  const shuffled = new Random(seed, 2).shuffled(ranked);
  const trials = [...new Set(SIZES.map((size) => keptCount(size, ranked.length)))].flatMap((edges) => [
    { edges, choice: 'ranked' as const, kept: ranked.slice(0, edges) },
    ...(edges < ranked.length ? [{ edges, choice: 'random' as const, kept: shuffled.slice(0, edges) }] : []),
  ]);
  const inputs = trials.map(({ kept }) => () => ({ data: withEdges(data, kept), recipe: { options: model.options } }));
  const models = await runAll(runner, 'train', inputs, stepOf(control, 0, 0.9));

  const rows: SweepRow[] = [];
  // One at a time, so that the times of prediction are not each other's.
  for (const [index, { edges, choice }] of trials.entries()) {
    control.onProgress?.({ phase: 'testing', fraction: 0.9 + (0.1 * index) / trials.length });
    const score = (windows: Dataset): Promise<SweepScores> => scoresOf(models[index], windows, runner, control);
    rows.push({ edges, choice, validation: await score(validation), ...(test && { test: await score(test) }) });
  }
  const best = rows
    .filter(({ choice }) => choice === 'ranked')
    .reduce((a, b) => (b.validation.accuracy >= a.validation.accuracy ? b : a));
  return { rows, chosenEdges: best.edges };
}
