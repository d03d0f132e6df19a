// The report's figures as flat tables, one CSV file each.
import type { Insights } from '../evaluation/insights/insights';
import type { RegressionSummary } from '../evaluation/regression';
import type { Comparison } from '../evaluation/statistics';
import { type Metrics, metricNames } from '../evaluation/summary';
import type { ReportedEvaluation, Row, Tables } from './content';

function metricColumns(values: Metrics & Partial<RegressionSummary>, sd?: Metrics | null): Row {
  const row: Row = Object.fromEntries(metricNames.map((name) => [name, values[name]]));
  if (sd !== undefined) for (const name of metricNames) row[`${name}Sd`] = sd?.[name];
  return values.outputs ? { r2: values.r2, nrmse: values.nrmse, ...row } : row;
}

export function figureTables(evaluations: ReportedEvaluation[], insights: Insights[], comparison?: Comparison): Tables {
  const perModel = (rowsOf: (evaluation: ReportedEvaluation) => Row[]): Row[] =>
    evaluations.flatMap((evaluation) => rowsOf(evaluation).map((row) => ({ model: evaluation.name, ...row })));
  return {
    summary: perModel((values) => [{ split: values.split, ...metricColumns(values, values.sd), ...values.transfer }]),
    subjects: perModel(({ subjects }) =>
      subjects.map((values) => ({ subject: values.subject, folds: values.folds, ...metricColumns(values, values.sd) })),
    ),
    folds: perModel(({ folds }) =>
      folds.map(({ subject, name, history: _, outputs: __, ...figures }) => ({ subject, fold: name, ...figures })),
    ),
    outputs: perModel(({ folds }) =>
      folds.flatMap(({ subject, name: fold, outputs = [] }) =>
        outputs.map(({ name, r2, nrmse }) => ({ subject, fold, output: name, r2, nrmse })),
      ),
    ),
    gestures: perModel(({ perGesture }) => perGesture.map((scores) => ({ ...scores }))),
    spread: perModel(({ gestureErrors = [] }) =>
      gestureErrors.flatMap(({ gesture, subjects }) => subjects.map((own) => ({ gesture, ...own }))),
    ),
    confusion: perModel(({ gestures, confusion }) =>
      gestures.flatMap((truth, row) =>
        gestures.map((predicted, column) => ({ truth, predicted, windows: confusion[row][column] })),
      ),
    ),
    rejection: perModel(({ rejection }) => rejection.map((point) => ({ ...point }))),
    epochs: perModel(({ folds }) =>
      folds.flatMap(({ subject, name, history }) => history.map((record) => ({ subject, fold: name, ...record }))),
    ),
    pairs: comparison?.pairs.map((pair) => ({ ...pair })) ?? [],
    embedding: insights.flatMap(({ model, embedding }) => embedding.map((point) => ({ model, ...point }))),
    networks: insights.flatMap(({ model, networks = [] }) =>
      networks.flatMap(({ gesture, edges }) => edges.map((edge) => ({ model, gesture, ...edge }))),
    ),
    'relevance-over-time': insights.flatMap(({ model, overTime = [] }) =>
      overTime.flatMap(({ gesture, lengthMs, channels }) =>
        channels.flatMap(({ channel, relevance }) =>
          relevance.map((value, at) => ({
            model,
            gesture,
            channel,
            fromMs: (at * lengthMs) / relevance.length,
            relevance: value,
          })),
        ),
      ),
    ),
    relevance: insights.flatMap(({ model, relevance }) =>
      relevance.flatMap(({ gesture, channels }) =>
        channels.map((value, channel) => ({ model, gesture, channel, relevance: value })),
      ),
    ),
  };
}
