// Estimates how long a row takes, from a trial training on a few windows of the first subject.
import { groupBy, sum } from '../base/arrays';
import { type Dataset, select } from '../datasets/dataset';
import { balancedSample } from '../datasets/sampling';
import { isWithinSubject, parseSplit } from '../datasets/splits';
import type { JobRunner } from '../jobs/runner';
import { resolveTrainingOptions } from '../models/options';
import { windowsKeyOf } from '../study/trials';
import type { Recipe } from '../training/train';
import type { RowTrial } from './rows';

export interface RowEstimate {
  folds: number;
  /** On one thread, if no training stops early. */
  secondsPerFold: number;
}

/** What the first subject's windows showed. */
interface Pace {
  windows: number;
  /** For one window and epoch; a model without epochs has one. */
  learnSeconds: number;
  predictSeconds: number;
}

const NETWORK_WINDOWS = 64;
const CLASSICAL_WINDOWS = 512;

const epochsOf = ({ options }: Pick<Recipe, 'options'>): number | undefined => resolveTrainingOptions(options).epochs;

async function paceOf(data: Dataset, { options }: Recipe, runner: JobRunner): Promise<Pace> {
  const isNetwork = epochsOf({ options }) !== undefined;
  const limit = Math.max(isNetwork ? NETWORK_WINDOWS : CLASSICAL_WINDOWS, 2 * data.gestures.length);
  const sample = select(data, balancedSample(data, limit));
  // The first epoch also pays for starting up.
  const recipe = { options: { ...options, epochs: 2, validationFraction: 0 } };
  const { outcomes } = await runner.run('fold', { name: '', recipe, train: sample, test: sample }, { threads: 1 });
  const [{ history, trainSeconds, predictMs }] = outcomes;
  const seconds = history.at(-1)?.seconds ?? trainSeconds;
  return { windows: data.size, learnSeconds: seconds / sample.size, predictSeconds: predictMs / 1000 };
}

function estimateOf(
  trial: RowTrial,
  { windows, learnSeconds, predictSeconds }: Pace,
  reusesModels: boolean,
): RowEstimate {
  const { recordings, selection, recipe, adaptation = recipe, pool } = trial;
  const subjects = recordings.subjectsOf(selection);
  const split = parseSplit(trial.test);
  const repetitions = subjects[0].repetitions.size;
  const each =
    split.kind === 'repetitions' && !split.test ? subjects.map((own) => own.repetitions.size) : subjects.map(() => 1);
  const all = (windows * sum(subjects.map(({ values }) => values))) / subjects[0].values;
  const inFold = isWithinSubject(split) && !pool ? all / subjects.length : all;
  let testShare = 1 / subjects.length;
  if (split.kind === 'shuffled') testShare = split.fraction;
  if (split.kind === 'repetitions') testShare = (split.test?.length ?? 1) / repetitions;
  const [trained, tested] = [inFold * (1 - testShare), inFold * testShare];

  let passes = trained * (epochsOf(recipe) ?? 1);
  if (recipe.pruning) {
    const { explained, options } = recipe.pruning;
    passes += trained * (epochsOf({ options: explained }) ?? 1) + Math.min(trained, options.windows) * options.steps;
  }
  if (reusesModels) passes = 0;
  if (split.kind === 'transfer-part') {
    passes += ((tested * split.parts) / split.of) * ((epochsOf(adaptation) ?? 1) + (epochsOf(recipe) ?? 1));
  }
  return {
    folds: pool ? Math.max(...each) : sum(each),
    secondsPerFold: passes * learnSeconds + tested * predictSeconds,
  };
}

/** Rows with the same windows and kind of model share one trial training. */
export async function estimateRows(
  trials: RowTrial[],
  runner: JobRunner,
  onProgress?: (fraction: number) => void,
): Promise<Map<RowTrial, RowEstimate>> {
  const estimates = new Map<RowTrial, RowEstimate>();
  const sameWindows = (trial: RowTrial): string =>
    windowsKeyOf({ ...trial, test: 'subjects', selection: { ...trial.selection, subjects: 1 } });
  for (const alike of groupBy(trials, sameWindows).values()) {
    const [{ recordings, steps, selection }] = alike;
    const { data } = await recordings.read(recordings.subjectsOf({ subjects: 1 }), steps, selection);
    for (const rows of groupBy(alike, ({ recipe }) => recipe.options.model).values()) {
      onProgress?.(estimates.size / trials.length);
      const pace = data
        ? await paceOf(data, rows[0].recipe, runner)
        : { windows: 0, learnSeconds: 0, predictSeconds: 0 };
      // Rows that test a new subject among the same people share the models of the others.
      const crossing = rows.filter(({ test }) => !isWithinSubject(parseSplit(test)));
      const reusing = [...groupBy(crossing, (trial) => trial.selection.subjects).values()].flatMap((own) =>
        own.slice(1),
      );
      for (const trial of rows) estimates.set(trial, estimateOf(trial, pace, reusing.includes(trial)));
    }
  }
  return estimates;
}

export function durationText(seconds: number): string {
  if (seconds < 90) return `${Math.ceil(seconds)} s`;
  if (seconds < 5400) return `${Math.round(seconds / 60)} min`;
  return seconds < 48 * 3600 ? `${(seconds / 3600).toFixed(1)} h` : `${(seconds / 86_400).toFixed(1)} days`;
}
