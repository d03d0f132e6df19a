// The report of one or more evaluations, with whatever else each of them found.

import type { Comparison } from '../evaluation/statistics';
import type { EvaluationResult } from '../tasks/evaluate';
import { type ReportContent, writeReport } from './report';

/** Resolves with the paths of the page and of the figures beside it. */
export function reportEvaluations(
  path: string,
  evaluations: EvaluationResult[],
  comparison?: Comparison,
  origin: Pick<ReportContent, 'methods' | 'provenance'> = {},
): Promise<string[]> {
  return writeReport(path, {
    title: evaluations.map(({ name }) => name).join(', '),
    evaluations: evaluations.map(({ insights: _, ...evaluation }) => evaluation),
    comparison,
    ...origin,
    insights: evaluations.flatMap(({ insights }) => insights ?? []),
  });
}
