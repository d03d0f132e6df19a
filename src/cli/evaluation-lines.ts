// An evaluation in words, for a terminal.

import { nrmseText, r2Text, regressionText } from '../evaluation/regression';
import type { Comparison } from '../evaluation/statistics';
import type { EvaluationResult } from '../tasks/evaluate';
import { percent } from './output';

export function columns(rows: string[][]): string[] {
  const widths = rows[0].map((_, column) => Math.max(...rows.map((row) => row[column].length)));
  return rows.map((row) => `  ${row.map((cell, column) => cell.padEnd(widths[column])).join('  ')}`.trimEnd());
}

function linesOf({ name, split, pooled, accuracy, macroF1, sd, folds, transfer }: EvaluationResult): string[] {
  const rows = folds.map((fold) => [
    fold.subject,
    fold.name,
    percent(fold.accuracy),
    `${fold.trainWindows} / ${fold.testWindows}`,
    `${fold.trainSeconds.toFixed(1)} s`,
  ]);
  const baselines = transfer && [
    `unadapted ${percent(transfer.unadapted)}`,
    ...(transfer.recentred === undefined ? [] : [`re-centred without labels ${percent(transfer.recentred)}`]),
    `the new repetitions alone ${percent(transfer.alone)}`,
  ];
  return [
    ...columns([['subject', 'fold', 'accuracy', 'train / test windows', 'training'], ...rows]),
    `${name}, ${split}${pooled ? ', pooled' : ''}: accuracy ${percent(accuracy)}${sd ? ` (SD ${percent(sd.accuracy)})` : ''}, macro F1 ${percent(macroF1)}`,
    ...(baselines ? [`For comparison: ${baselines.join(', ')}`] : []),
  ];
}

function regressionLinesOf(evaluation: EvaluationResult): string[] {
  const { name, split, pooled, folds, outputs = [] } = evaluation;
  const foldRows = folds.map((fold) => [
    fold.subject,
    fold.name,
    r2Text(fold.r2),
    nrmseText(fold.nrmse),
    `${fold.trainWindows} / ${fold.testWindows}`,
    `${fold.trainSeconds.toFixed(1)} s`,
  ]);
  const outputRows = outputs.map((output) => [output.name, r2Text(output.r2), nrmseText(output.nrmse)]);
  return [
    ...columns([['output', 'R²', 'normalised RMSE'], ...outputRows]),
    '',
    ...columns([['subject', 'fold', 'R²', 'normalised RMSE', 'train / test windows', 'training'], ...foldRows]),
    `${name}, ${split}${pooled ? ', pooled' : ''}: ${regressionText(evaluation)}`,
  ];
}

const figure = (value: number | null): string => value?.toPrecision(3) ?? '–';

export function comparisonLines({ anova, pairs, over, count, notes }: Comparison): string[] {
  if (!anova) return notes;
  const rows = pairs.map(({ first, second, difference, pBonferroni }) => [
    `${first} - ${second}`,
    percent(difference),
    figure(pBonferroni),
  ]);
  return [
    `Repeated-measures ANOVA over ${count} ${over}: F(${anova.dfModels}, ${anova.dfError}) = ${figure(anova.f)}, p = ${figure(anova.p)}`,
    ...columns([['pair', 'difference', 'p (Bonferroni)'], ...rows]),
    ...notes,
  ];
}

export function evaluationLines(evaluations: EvaluationResult[], comparison?: Comparison): string[] {
  const parts = [
    ...evaluations.map((one) => (one.outputs ? regressionLinesOf(one) : linesOf(one))),
    ...(comparison ? [comparisonLines(comparison)] : []),
  ];
  return parts
    .map((lines) => lines.join('\n'))
    .join('\n\n')
    .split('\n');
}
