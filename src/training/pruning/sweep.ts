// Massa 2023's Table III: the network trained anew at each graph size, beside a random graph of that size.
import { mean } from '../../base/arrays';
import { MyographError } from '../../base/errors';
import { Random } from '../../base/random';
import { type Dataset, select } from '../../datasets/dataset';
import { scoreFold } from '../../evaluation/metrics';
import type { FoldOutcome } from '../../evaluation/outcome';
import type { ScoredEdge } from '../../graph/graph-file';
import type { Model } from '../../models/model';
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

/** The heavy steps of a sweep, which run as jobs or in the calling thread. */
export interface SweepSteps {
  /** Trains the swept model anew on each dataset. */
  train(datasets: Dataset[]): Promise<Model[]>;
  /** `fraction` is the part of the testing that is done. */
  test(model: Model, windows: Dataset, fraction: number): Promise<FoldOutcome[]>;
}

function meanScores(outcomes: FoldOutcome[]): SweepScores {
  const folds = outcomes.map((outcome) => ({ ...outcome, ...scoreFold(outcome) }));
  const over = (name: keyof SweepScores): number => mean(folds.map((fold) => fold[name]));
  return {
    accuracy: over('accuracy'),
    macroF1: over('macroF1'),
    gesturesOver10PercentError: over('gesturesOver10PercentError'),
    predictMs: over('predictMs'),
  };
}

export async function sweep({ model, data, test, ranked, seed }: SweepPlan, steps: SweepSteps): Promise<Sweep> {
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
  const models = await steps.train(trials.map(({ kept }) => withEdges(data, kept)));

  const rows: SweepRow[] = [];
  // One at a time, so that the times of prediction are not each other's.
  for (const [index, { edges, choice }] of trials.entries()) {
    const score = async (windows: Dataset): Promise<SweepScores> =>
      meanScores(await steps.test(models[index], windows, index / trials.length));
    rows.push({ edges, choice, validation: await score(validation), ...(test && { test: await score(test) }) });
  }
  const best = rows
    .filter(({ choice }) => choice === 'ranked')
    .reduce((a, b) => (b.validation.accuracy >= a.validation.accuracy ? b : a));
  return { rows, chosenEdges: best.edges };
}
