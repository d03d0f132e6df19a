// The table of metrics, as the report shows it for models, subjects and folds.
import type { Metrics } from '../evaluation/summary';
import { type Content, html, type Markup } from './markup';
import { figure, percent, table } from './tables';

const COLUMNS: Record<keyof Metrics, [title: string, write: (value: number) => string]> = {
  accuracy: ['Accuracy, %', percent],
  macroF1: ['Macro F1, %', percent],
  weightedF1: ['Weighted F1, %', percent],
  macroPrecision: ['Macro precision, %', percent],
  weightedPrecision: ['Weighted precision, %', percent],
  macroRecall: ['Macro recall, %', percent],
  weightedRecall: ['Weighted recall, %', percent],
  gesturesOver10PercentError: ['Gestures over 10 % error', figure],
  activeError: ['Active error, %', percent],
  instability: ['Instability, %', percent],
  parameters: ['Parameters', figure],
  trainSeconds: ['Training, s', figure],
  predictMs: ['Prediction, ms', figure],
};

export interface MetricRow {
  name: string;
  values: Metrics;
  sd?: Metrics | null;
}

const mainMetrics: (keyof Metrics)[] = [
  'accuracy',
  'macroF1',
  'gesturesOver10PercentError',
  'activeError',
  'instability',
  'trainSeconds',
  'predictMs',
];

function cellOf({ values, sd }: MetricRow, metric: keyof Metrics): Content {
  const [, write] = COLUMNS[metric];
  return [write(values[metric]), sd && sd[metric] > 1e-9 && html` <small>± ${write(sd[metric])}</small>`];
}

/** A line for each row, with the main metrics. */
export function metricTable(heading: string, rows: MetricRow[]): Markup {
  const lines = rows.map((row) => [row.name, ...mainMetrics.map((metric) => cellOf(row, metric))]);
  return table([heading, ...mainMetrics.map((metric) => COLUMNS[metric][0])], lines);
}

/** A column for each row, with every metric. */
export function fullMetricTable(rows: MetricRow[]): Markup {
  const metrics = Object.keys(COLUMNS) as (keyof Metrics)[];
  const lines = metrics.map((metric) => [COLUMNS[metric][0], ...rows.map((row) => cellOf(row, metric))]);
  return table(['Metric', ...rows.map(({ name }) => name)], lines);
}
