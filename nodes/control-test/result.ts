// A finished test's result, and where it is kept.
import { relative, sep } from 'node:path';
import { writeAtomically } from '../../src/base/atomic-file';
import type { ControlTestOptions } from '../../src/control/test-options';
import type { Figures, TestName } from '../../src/control/test-prompt';
import type { TestRun } from '../../src/control/test-run';
import { figuresOf, type TrialResult } from '../../src/control/trial';
import type { People } from '../../src/people/people';
import { RESULTS_FOLDER } from '../../src/people/results';
import { csvOf } from '../../src/report/csv';

export interface ControlTestResult {
  test: TestName;
  date: string;
  figures: Figures;
  trials: TrialResult[];
  /** Trials that were asked for again, because the signal was lost. */
  repeated: number;
  /** With the time between predictions, on which the Motion Test's completion time depends. */
  settings: ControlTestOptions & { stepMs?: number };
}

export function resultOf(
  { plan, results, repeated }: TestRun,
  settings: ControlTestResult['settings'],
): ControlTestResult {
  const date = new Date().toISOString();
  return { test: plan.test, date, figures: figuresOf(plan, results), trials: results, repeated, settings };
}

const cellOf = (value: TrialResult[string]): string | number =>
  typeof value === 'string' || value === null ? (value ?? '') : Number(Number(value).toFixed(4));

/** Saves it for the chosen person. Resolves with the CSV file's name in the data folder. */
export async function keepResult(
  people: People,
  { test, date, figures, ...details }: ControlTestResult,
): Promise<string> {
  const { current, folder, common } = people;
  const rows = details.trials.map((trial, index) => ({
    trial: index + 1,
    ...Object.fromEntries(Object.entries(trial).map(([name, value]) => [name, cellOf(value)])),
    // A downloaded file has left the person's folder.
    ...(current && { subject: current.name }),
  }));
  if (current) await people.addResult(current, { test, date, figures, details });
  const path = folder.resolve(`${RESULTS_FOLDER}/${date.replace(/[:.]/g, '-')}-${test}.csv`);
  await writeAtomically(path, [csvOf(rows)]);
  return relative(common.root, path).replaceAll(sep, '/');
}
