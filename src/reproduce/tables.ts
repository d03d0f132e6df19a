// Puts our figures beside the paper's. No time stands in these tables, so the same run gives the same tables.
import { groupBy, mean } from '../base/arrays';
import { type Comparison, compare } from '../evaluation/statistics';
import { type Evaluation, type Metrics, standardDeviation } from '../evaluation/summary';
import type { Figures, PaperTable } from './paper';

export type Measure = keyof Metrics | 'error';

export interface ResultRow {
  id: string;
  title: string;
  ours: Partial<Record<Measure, number>>;
  /** Of the first measure, over subjects; over folds with one subject; null with one fold. */
  sd: number | null;
  paper: Partial<Record<Measure, number>>;
}

export interface ResultTable extends Pick<PaperTable, 'id' | 'title' | 'source' | 'note'> {
  measures: Measure[];
  rows: ResultRow[];
  comparison?: Comparison;
}

function figuresOf(evaluation: Evaluation): Figures {
  // The papers count weak gestures on the mean over subjects, not within each fold.
  const weak = (evaluation.gestureErrors ?? []).filter((errors) => errors.mean > 0.1).length;
  return { ...evaluation, gesturesOver10PercentError: weak };
}

function brokenDown(evaluation: Evaluation, { by, paper }: NonNullable<PaperTable['breakdown']>): ResultRow[] {
  const row = (id: string, measure: Measure, values: number[]): ResultRow => ({
    id,
    title: id,
    ours: { [measure]: mean(values) },
    sd: values.length > 1 ? standardDeviation(values) : null,
    paper: Object.hasOwn(paper, id) ? { [measure]: paper[id] } : {},
  });
  if (by === 'gesture') {
    return (evaluation.gestureErrors ?? []).map(({ gesture, subjects }) =>
      row(
        gesture,
        'error',
        subjects.map(({ error }) => error),
      ),
    );
  }
  return [...groupBy(evaluation.folds, ({ name }) => name)].map(([name, folds]) =>
    row(
      name,
      'accuracy',
      folds.map(({ accuracy }) => accuracy),
    ),
  );
}

/** Leaves out the rows that were not run, and tables with none. */
export function resultTables(tables: PaperTable[], evaluations: Evaluation[]): ResultTable[] {
  return tables.flatMap(({ id, title, source, note, metrics, rows, breakdown, compare: compares }): ResultTable[] => {
    const done = rows.flatMap((row) =>
      evaluations.filter(({ name }) => name === row.id).map((result) => ({ row, result })),
    );
    if (done.length === 0) return [];
    const heading = { id, title, source, note };
    if (breakdown) {
      const measure = breakdown.by === 'gesture' ? 'error' : 'accuracy';
      return [{ ...heading, measures: [measure], rows: brokenDown(done[0].result, breakdown) }];
    }
    const picked = (figures: Figures = {}): Figures =>
      Object.fromEntries(metrics.filter((name) => name in figures).map((name) => [name, figures[name]]));
    const results = done.map(({ row, result }) => ({
      id: row.id,
      title: row.title,
      ours: picked(figuresOf(result)),
      sd: result.sd?.[metrics[0]] ?? null,
      paper: picked(row.paper),
    }));
    const comparison = compares && done.length > 1 ? compare(done.map(({ result }) => result)) : undefined;
    return [{ ...heading, measures: metrics, rows: results, comparison }];
  });
}

const TITLES: Partial<Record<Measure, string>> = {
  accuracy: 'Accuracy, %',
  error: 'Error, %',
  macroPrecision: 'Precision, %',
  macroRecall: 'Recall, %',
  macroF1: 'F1, %',
  weightedF1: 'F1, %',
  gesturesOver10PercentError: 'Gestures over 10 % error',
  parameters: 'Parameters',
};

function written(measure: Measure, value: number | null | undefined): string {
  if (value === undefined || value === null) return '–';
  return TITLES[measure]?.endsWith('%') ? (100 * value).toFixed(1) : Math.round(value).toLocaleString('en');
}

/** The heading, then a line for each row, as the terminal and the report show them. */
export function cellsOf({ measures, rows }: ResultTable): string[][] {
  const columns = measures.flatMap((measure, at) => [
    { title: TITLES[measure] ?? measure, cell: (row: ResultRow) => written(measure, row.ours[measure]) },
    ...(at === 0 ? [{ title: 'SD', cell: (row: ResultRow) => written(measure, row.sd) }] : []),
    ...(at === 0 || rows.some(({ paper }) => measure in paper)
      ? [{ title: 'Paper', cell: (row: ResultRow) => written(measure, row.paper[measure]) }]
      : []),
  ]);
  return [
    ['', ...columns.map(({ title }) => title)],
    ...rows.map((row) => [row.title, ...columns.map(({ cell }) => cell(row))]),
  ];
}
