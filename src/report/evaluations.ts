// The report of one or more evaluations, with whatever else each of them found.

import type { Comparison } from '../evaluation/statistics';
import type { EvaluationResult } from '../tasks/evaluate';
import { writeReport } from './report';

/** Resolves with the paths of the page and of the figures beside it. */
export function reportEvaluations(
  path: string,
  evaluations: EvaluationResult[],
  comparison?: Comparison,
): Promise<string[]> {
  return writeReport(path, {
    title: evaluations.map(({ name }) => name).join(', '),
    evaluations: evaluations.map(({ insights: _, ...evaluation }) => evaluation),
    comparison,
    insights: evaluations.flatMap(({ insights }) => insights ?? []),
  });
}
