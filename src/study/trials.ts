// Evaluates trainers on recordings. Where each model belongs to one subject, one subject is in memory at a time.
import { groupBy, sum } from '../base/arrays';
import type { Dataset, ModelInput } from '../datasets/dataset';
import { noWindows } from '../datasets/dataset-builder';
import { requireSameInput } from '../datasets/input';
import type { Selection } from '../datasets/selection';
import { isWithinSubject, parseSplit, requirePoolable, requireRepetitions } from '../datasets/splits';
import type { JobControl } from '../jobs/job';
import type { JobRunner } from '../jobs/runner';
import type { Progress } from '../models/model';
import type { StageStep } from '../pipeline/pipeline';
import { type EvaluationPlan, type EvaluationResult, type FoldResults, resultOf, runFolds } from '../tasks/evaluate';
import type { RecordingSet } from './recording-set';
import type { SubjectSurvey } from './survey';

/** One evaluation: a trainer behind its stages, and how it is tested. */
export interface Trial extends Omit<EvaluationPlan, 'data' | 'test' | 'warnings'> {
  recordings: RecordingSet;
  steps: StageStep[];
  selection: Selection;
  /** A split such as "repetitions", or separate test recordings. */
  test: string | RecordingSet;
  runner: JobRunner;
  /** Workers elsewhere would idle on one subject's folds, so small subjects are then read together. */
  remote?: boolean;
}

export interface TrialControl extends Omit<JobControl, 'onProgress'> {
  /** `fraction` is that of the trial at `index`. */
  onProgress?(index: number, update: Progress): void;
  onResult?(index: number, result: EvaluationResult): Promise<void>;
}

/** 256 MB of samples. */
const MOST_VALUES_FOR_WORKERS = 2 ** 26;

export function isBySubject({ test, pool }: Pick<Trial, 'test' | 'pool'>): boolean {
  return typeof test === 'string' && !pool && isWithinSubject(parseSplit(test));
}

/** The subjects that are in memory together, in turn. */
function turnsOf(trial: Trial): SubjectSurvey[][] {
  const subjects = trial.recordings.subjectsOf(trial.selection);
  if (!isBySubject(trial)) return [subjects];
  const turns: SubjectSurvey[][] = [];
  for (const subject of subjects) {
    const joined = [...(turns.at(-1) ?? []), subject];
    if (trial.remote && sum(joined.map(({ values }) => values)) <= MOST_VALUES_FOR_WORKERS) turns.pop();
    else joined.splice(0, joined.length - 1);
    turns.push(joined);
  }
  return turns;
}

/** Refuses now what would otherwise stop the work at a late subject. */
export function requireTestable({ recordings, selection, test, pool }: Omit<Trial, 'runner'>): void {
  const split = typeof test === 'string' ? parseSplit(test) : undefined;
  if (split && pool) requirePoolable(split);
  if (split?.kind !== 'repetitions') return;
  for (const { name, repetitions } of recordings.subjectsOf(selection)) {
    const ascending = [...repetitions].sort((a, b) => a - b);
    if (ascending.length > 0) requireRepetitions(name, ascending, split.test);
  }
}

async function testSideOf({ test, steps, selection }: Trial): Promise<{ test: string | Dataset; warnings: string[] }> {
  if (typeof test === 'string') return { test, warnings: [] };
  const { data, warnings } = await test.read(test.subjectsOf(), steps, selection);
  if (!data) throw noWindows();
  return { test: data, warnings };
}

/** Trials that read the same windows. */
async function runAlike(trials: Trial[], indices: number[], control: TrialControl): Promise<EvaluationResult[]> {
  const [{ recordings, steps, selection }] = trials;
  const turns = turnsOf(trials[0]);
  const parts = trials.map((): FoldResults[] => []);
  const results: EvaluationResult[] = [];
  let firstInput: ModelInput | undefined;

  // A function of its own, so that nothing refers to a subject's windows once it returns.
  const runTurn = async (subjects: SubjectSurvey[], turn: number): Promise<void> => {
    const { data, warnings } = await recordings.read(subjects, steps, selection);
    if (data && firstInput) requireSameInput(firstInput, data.input, 'the windows collected so far');
    firstInput ??= data?.input;
    const isLast = turn === turns.length - 1;
    if (isLast && !firstInput) throw noWindows();
    for (const [at, trial] of trials.entries()) {
      const onProgress = ({ phase, fraction }: Progress): void =>
        control.onProgress?.(indices[at], {
          phase: turns.length > 1 ? `subject ${subjects[0].name}, ${phase}` : phase,
          fraction: (turn + fraction) / turns.length,
        });
      if (data) {
        const side = await testSideOf(trial);
        const explain = trial.explain && parts[at].every(({ outputs }) => outputs.length === 0);
        const plan = { ...trial, data, test: side.test, explain, warnings: [...warnings, ...side.warnings] };
        parts[at].push(await runFolds(plan, trial.runner, { ...control, onProgress }));
      } else {
        for (const text of warnings) control.onWarning?.(text);
        parts[at].push({ outputs: [], warnings });
      }
      if (!isLast) continue;
      results[at] = resultOf(trial, typeof trial.test === 'string' ? trial.test : 'test data', parts[at]);
      await control.onResult?.(indices[at], results[at]);
    }
  };
  for (const [turn, subjects] of turns.entries()) await runTurn(subjects, turn);
  return results;
}

/** Trials with the same key read the same windows, in the same turns. */
export function windowsKeyOf(trial: Omit<Trial, 'runner'>): string {
  const { recordings, steps, selection, remote } = trial;
  const stages = steps.map(({ type, options }) => [type, options]);
  return JSON.stringify([recordings.reading, stages, selection, isBySubject(trial), remote]);
}

export async function runTrials(trials: Trial[], control: TrialControl = {}): Promise<EvaluationResult[]> {
  for (const trial of trials) requireTestable(trial);
  const results: EvaluationResult[] = [];
  try {
    for (const indices of groupBy(trials.keys(), (index) => windowsKeyOf(trials[index])).values()) {
      const alike = indices.map((index) => trials[index]);
      for (const [at, result] of (await runAlike(alike, indices, control)).entries()) results[indices[at]] = result;
    }
    return results;
  } finally {
    for (const { recordings, test } of trials) {
      await recordings.close();
      if (typeof test !== 'string') await test.close();
    }
  }
}
