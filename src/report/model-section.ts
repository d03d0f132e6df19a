// One model's part of the report: its confusion matrix, learning curves and tables.

import { isWeak } from '../evaluation/metrics';
import type { Evaluation } from '../evaluation/summary';
import type { EpochRecord } from '../models/model';
import { lineChart, type Series } from './charts';
import type { Section } from './content';
import { heatMap } from './heat-map';
import { type Content, html, type Markup } from './markup';
import { metricTable } from './metric-table';
import { spreadChart } from './spread-chart';
import { figure, folded, note, percent, table } from './tables';

const LONGEST_OPEN_TABLE = 25;
const WEAKEST_NAMED = 8;

function confusionMatrix({ gestures, confusion, perGesture }: Evaluation): Markup {
  return heatMap({
    caption: 'Confusion matrix: true gesture by row, predicted by column, % of the row',
    rows: gestures,
    columns: gestures,
    cell(truth, predicted) {
      const count = confusion[truth][predicted];
      if (count === 0) return undefined;
      const share = count / perGesture[truth].windows;
      // The root keeps rare mistakes visible.
      const shade = (truth === predicted ? 1 : -1) * Math.sqrt(share);
      const tooltip = `${gestures[truth]} taken for ${gestures[predicted]}: ${count} windows, ${percent(share)} %`;
      return { shade, text: share < 0.9995 ? percent(share) : '100', tooltip };
    },
  });
}

function weakest({ perGesture }: Evaluation): Markup {
  const weak = perGesture.filter(isWeak).sort((a, b) => a.recall - b.recall);
  if (weak.length === 0) return html`<p>Over all folds, no gesture has more than 10 % error.</p>`;
  const named = weak.slice(0, WEAKEST_NAMED).map(({ gesture, recall }) => `${gesture} (${percent(1 - recall)} %)`);
  const more = weak.length > WEAKEST_NAMED && ` and ${weak.length - WEAKEST_NAMED} more`;
  return html`<p>More than 10 % error over all folds: ${named.join(', ')}${more}.</p>`;
}

function learningCurves({ folds }: Evaluation): Content {
  const seriesOf = (name: string, key: keyof EpochRecord, scale: number): Series[] => {
    const lines = folds
      .map(({ history }) => history.filter((record) => record[key] !== undefined))
      .filter((records) => records.length > 0)
      .map((records) => records.map((record): [number, number] => [record.epoch, scale * Number(record[key])]));
    return lines.length > 0 ? [{ name, lines }] : [];
  };
  const loss = [...seriesOf('training', 'loss', 1), ...seriesOf('validation', 'validationLoss', 1)];
  const accuracy = [...seriesOf('training', 'accuracy', 100), ...seriesOf('validation', 'validationAccuracy', 100)];
  if (loss.length === 0) return undefined;
  return html`<div class="beside">
    ${lineChart({ caption: 'Learning curve: loss, a line a fold', xTitle: 'epoch', series: loss })}
    ${lineChart({ caption: 'Learning curve: accuracy, %', xTitle: 'epoch', series: accuracy })}
  </div>`;
}

export function modelSection(evaluation: Evaluation): Section {
  const { name, subjects, folds, perGesture, rejection, options } = evaluation;
  const subjectRows = subjects.map((values) => ({ name: values.subject, values, sd: values.sd }));
  const foldRows = folds.map((values) => ({ name: `${values.subject}: ${values.name}`, values }));
  const gestureRows = perGesture.map(({ gesture, windows, precision, recall, f1 }) => [
    gesture,
    figure(windows),
    ...[precision, recall, f1].map(percent),
  ]);
  const rejectionRows = rejection.map(({ confidence, kept, accuracy }) => [
    confidence.toFixed(2),
    percent(kept),
    accuracy === null ? '–' : percent(accuracy),
  ]);
  const optionRows = Object.entries(options).map(([option, value]) => [
    option,
    typeof value === 'string' ? value : JSON.stringify(value),
  ]);
  const body = [
    weakest(evaluation),
    confusionMatrix(evaluation),
    subjects.length > 1 && evaluation.gestureErrors && spreadChart(evaluation.gestureErrors),
    learningCurves(evaluation),
    subjects.length > 1 &&
      folded('Subjects', metricTable('Subject', subjectRows), subjects.length <= LONGEST_OPEN_TABLE),
    folds.length > subjects.length && folded('Folds', metricTable('Fold', foldRows), subjects.length === 1),
    folded('Gestures', table(['Gesture', 'Windows', 'Precision, %', 'Recall, %', 'F1, %'], gestureRows)),
    folded('Rejection', [
      table(['Least confidence', 'Windows kept, %', 'Their accuracy, %'], rejectionRows),
      note('What emg-decision would let through at each threshold, before its vote.'),
    ]),
    folded('Options', table(['Option', 'Value'], optionRows)),
  ];
  return { title: name, body };
}
