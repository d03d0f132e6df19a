// Judges by its check whether a model may be put in use unasked.
import { argMax, mean, sum } from '../base/arrays';
import { type RegressionSummary, r2Text } from '../evaluation/regression';
import type { Evaluation } from '../evaluation/summary';

/** How a model did on windows that it was not trained on. */
export interface CheckResult extends Partial<RegressionSummary> {
  /** Which windows those were, such as "held-out repetitions". */
  testedOn: string;
  accuracy: number;
  macroF1: number;
  gestures: string[];
  /** [true][predicted] */
  confusion: number[][];
  warnings: string[];
}

export function checkResultOf(evaluation: Evaluation): CheckResult {
  const { split, accuracy, macroF1, gestures, confusion, warnings, r2, nrmse, outputs } = evaluation;
  return { testedOn: split, ...(outputs && { r2, nrmse, outputs }), accuracy, macroF1, gestures, confusion, warnings };
}

/** A prompted gesture that is right less often than this is of no use. */
const LEAST_RECALL = 1 / 3;

/** Rounds down, so that 100 % means no mistake. */
export const percent = (fraction: number): string => `${(Math.floor(1000 * fraction + 1e-9) / 10).toFixed(1)} %`;

/** The one figure that a status has room for. */
export function scoreText({ outputs, r2, accuracy }: Pick<CheckResult, 'outputs' | 'r2' | 'accuracy'>): string {
  return outputs ? `R² ${r2Text(r2)}` : percent(accuracy);
}

/** Each prompted output must follow its cue. Of a recording's many targets, some may have little to do with the muscles. */
const LEAST_R2 = { ofEachPrompted: 0.5, onAverage: 0.2 };

function regressionProblems(
  { r2, outputs = [] }: Partial<RegressionSummary>,
  passMark?: number,
  prompted?: boolean,
): string[] {
  const each = prompted && passMark === undefined;
  const mark = passMark ?? (each ? LEAST_R2.ofEachPrompted : LEAST_R2.onAverage);
  const judged = each
    ? outputs.map((output) => ({ ...output, name: `The output ${JSON.stringify(output.name)}` }))
    : [{ name: 'The average output', r2 }];
  return judged
    .filter((output) => Math.max(0, output.r2 ?? 0) < mark)
    .map(
      (output) =>
        `${output.name} has an R² of ${r2Text(output.r2)}, and the check asks for ${mark}. Check that the electrodes have contact and that the effort follows the target, then record again.`,
    );
}

/** Halfway from guessing to perfect, or three times as good as guessing if that is less. */
export function usualPassMark(gestures: number): number {
  return Math.min((1 + 1 / gestures) / 2, 3 / gestures);
}

/** Each gesture counts alike, so that much rest cannot hide the others. */
export function checkProblems(
  result: Pick<CheckResult, 'confusion' | 'gestures' | 'r2' | 'outputs'>,
  { passMark, prompted }: { passMark?: number; prompted?: boolean } = {},
): string[] {
  if (result.outputs) return regressionProblems(result, passMark, prompted);
  const { confusion, gestures } = result;
  const tested = confusion.flatMap((row, truth) => (sum(row) > 0 ? { row, truth, recall: row[truth] / sum(row) } : []));
  const [score, mark] = [mean(tested.map(({ recall }) => recall)), passMark ?? usualPassMark(gestures.length)];
  if (score < mark) {
    return [
      `A gesture was recognised ${percent(score)} of the time on average. Guessing gives ${percent(1 / gestures.length)}, and the check asks for ${percent(mark)}. Check that the electrodes have contact and that each label matches what the person did, then record again.`,
    ];
  }
  if (!prompted || passMark !== undefined) return [];
  return tested
    .filter(({ recall }) => recall < LEAST_RECALL)
    .map(({ row, truth, recall }) => {
      const [made, taken] = [truth, argMax(row.with(truth, 0))].map((label) => JSON.stringify(gestures[label]));
      return `${made} was recognised only ${percent(recall)} of the time, and mostly taken for ${taken}. Make the two more distinct, and calibrate again.`;
    });
}
