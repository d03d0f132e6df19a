// A reproduction in words, for a terminal.
import { sum } from '../base/arrays';
import { CITATIONS } from '../base/citations';
import { durationText } from '../reproduce/estimate';
import { type Experiment, type Paper, type Protocol, protocolOf } from '../reproduce/paper';
import type { Reproduction, RowWork } from '../reproduce/reproduction';
import { cellsOf, type ResultTable } from '../reproduce/tables';
import { commandLineOf } from '../study/provenance';
import { columns, comparisonLines } from './evaluation-lines';

const listed = (heading: string, items: string[]): string[] =>
  items.length > 0 ? [heading, ...items.map((item) => `  - ${item}`)] : [];

export function evaluateCommandOf({
  flow,
  split,
  pool,
  balance,
  subjects,
  withoutLabels = [],
  settings = [],
}: Protocol): string {
  return commandLineOf([
    ...['evaluate', flow, 'DATA', '--split', split],
    ...(pool ? ['--pool'] : []),
    ...(balance ? ['--balance'] : []),
    ...(subjects ? ['--subjects', String(subjects)] : []),
    ...withoutLabels.flatMap((label) => ['--without-label', label]),
    ...settings.flatMap((setting) => ['--set', setting]),
  ]);
}

export function listLines(paper: Paper, experiment: Experiment): string[] {
  const { full, url } = CITATIONS[paper.name];
  return [
    `${full} ${url}`,
    ...paper.experiments.map(({ data }) => `Data: ${data.name}. ${data.source}`),
    ...experiment.tables.flatMap(({ id, title, source, rows }) => [
      '',
      `${id}: ${title} (${source})`,
      ...columns(rows.map((row) => [row.id, evaluateCommandOf(protocolOf(experiment, row))])),
    ]),
  ];
}

export function estimateSentence(work: RowWork[], folder: string): string {
  const [folds, kept, seconds] = (['folds', 'keptFolds', 'seconds'] as const).map((key) =>
    sum(work.map((row) => row[key])),
  );
  if (kept >= folds) return `All ${folds} folds are kept in ${folder}, so none is trained again.`;
  return `Estimated time: about ${durationText(seconds)} on one thread, less where training stops early, for ${folds - kept} of ${folds} folds. Finished folds are kept in ${folder}.`;
}

export function estimateLines(work: RowWork[], folder: string): string[] {
  const rows = work.map(({ id, folds, keptFolds, seconds }) => [id, `${folds}`, `${keptFolds}`, durationText(seconds)]);
  return [...columns([['row', 'folds', 'kept', 'time left'], ...rows]), estimateSentence(work, folder)];
}

export function contextLines(paper: Paper, { experiment, differences, changes }: Reproduction): string[] {
  return [
    `${CITATIONS[paper.name].short}, whose figures are for ${experiment.data.name}`,
    ...listed("These recordings are not the paper's, so the figures cannot be compared:", differences),
    ...listed("This run changes the paper's protocol:", changes),
    ...listed('Our reading departs from the paper:', paper.departures),
  ];
}

export function tableLines(table: ResultTable): string[] {
  const { title, source, note, comparison, rows } = table;
  // The report has every pair.
  const shown = comparison && {
    ...comparison,
    pairs: comparison.pairs.filter(({ first }) => first === rows[0].id || rows.length <= 4),
  };
  return [
    '',
    `${title} (${source})`,
    ...columns(cellsOf(table)),
    ...(note ? [note] : []),
    ...(shown ? comparisonLines(shown) : []),
  ];
}
