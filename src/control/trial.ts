// What the Motion Test and the target test have in common. A trial's times count from its prompt.
import { mean } from '../base/arrays';
import type { Decision } from './decider';
import type { Figures, TestName, TrialPrompt } from './test-prompt';

/** One row of a test's table. A figure is null where the trial does not give it. */
export type TrialResult = { completed: boolean } & Record<string, string | number | boolean | null>;

export interface Trial {
  /** Present once the trial is complete or out of time. */
  readonly result?: TrialResult;
  /** Comes before each prediction and decision, with the time of its arrival. */
  advance(toMs: number): void;
  predicted?(gesture: string): void;
  decided?(decision: Decision): void;
  prompt(): TrialPrompt;
}

export interface TestPlan {
  test: TestName;
  /** The model's name for rest. */
  rest: string;
  trials: number;
  limitMs: number;
  /** The columns whose means over the completed trials are the test's figures. */
  figures: string[];
  begin(index: number): Trial;
}

export function figuresOf({ figures }: TestPlan, results: TrialResult[]): Figures {
  const completed = results.filter((result) => result.completed);
  const meanOf = (name: string): number | null =>
    completed.length > 0 ? mean(completed.map((result) => Number(result[name]))) : null;
  return {
    completionRate: completed.length / results.length,
    ...Object.fromEntries(figures.map((name) => [name, meanOf(name)])),
  };
}
