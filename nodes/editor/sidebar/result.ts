// A trained model's result: its scores, confusion matrix and weakest gestures.
import { argMax, sum } from '../../../src/base/arrays';
import { nrmseText, r2Text } from '../../../src/evaluation/regression';
import type { ResultView } from '../../shared/views';
import { type Child, html } from '../dom';
import { bar, note, section } from './panel';
import { percent, t } from './text';

const WEAKEST_SHOWN = 3;
/** Beyond these counts of gestures there is no room for figures in the cells, for names, and for the matrix. */
const MAX_WITH_FIGURES = 8;
const MAX_WITH_NAMES = 16;
const MAX_IN_MATRIX = 100;

function matrixOf({ gestures, confusion }: ResultView): HTMLElement {
  const named = gestures.length <= MAX_WITH_NAMES;
  const matrix = html('div', { class: 'myograph-matrix' });
  matrix.style.gridTemplateColumns = `${named ? 'fit-content(35%)' : ''} repeat(${gestures.length}, minmax(0, 1fr))`;
  if (named) matrix.append(html('span'), ...gestures.map((name, index) => html('b', { title: name }, `${index + 1}`)));
  confusion.forEach((row, truth) => {
    const made = gestures[truth];
    if (named) matrix.append(html('span', { title: made }, html('b', {}, `${truth + 1} `), made));
    const total = sum(row) || 1;
    row.forEach((windows, predicted) => {
      const share = windows / total;
      const figure = windows > 0 && gestures.length <= MAX_WITH_FIGURES ? String(Math.round(100 * share)) : '';
      const title = t('result.cell', { made, taken: gestures[predicted], windows });
      const cell = html('div', { title, class: truth === predicted ? 'myograph-hit' : 'myograph-miss' }, figure);
      // The root makes a few per cent of mistakes visible.
      cell.style.setProperty('--share', `${Math.round(65 * Math.sqrt(share))}%`);
      matrix.append(cell);
    });
  });
  return section(t('result.confusion'), matrix, html('p', { class: 'myograph-caption' }, t('result.matrixKey')));
}

function weakestOf({ gestures, confusion }: ResultView): HTMLElement {
  const weak = confusion
    .map((row, truth) => ({ row, truth, recall: row[truth] / sum(row) }))
    .filter(({ recall }) => recall < 1)
    .sort((a, b) => a.recall - b.recall)
    .slice(0, WEAKEST_SHOWN);
  const lines = weak.map(({ row, truth, recall }) => {
    const taken = gestures[argMax(row.with(truth, 0))];
    const name = html('strong', {}, gestures[truth]);
    return note(recall < 0.9 ? 'warning' : 'plain', name, ' ', t('result.weak', { recall: percent(recall), taken }));
  });
  return section(t('result.weakest'), ...(lines.length > 0 ? lines : [note('good', t('result.noneWeak'))]));
}

function regressionResultOf({ r2, nrmse, outputs = [], testedOn, warnings }: ResultView): Child[] {
  return [
    html(
      'div',
      { class: 'myograph-card myograph-score' },
      html('div', { class: 'myograph-headline' }, `R² ${r2Text(r2)}`),
      html('div', { class: 'myograph-detail' }, t('result.regression', { testedOn, nrmse: nrmseText(nrmse) })),
    ),
    ...warnings.map((warning) => note('warning', warning)),
    section(
      t('result.outputs'),
      ...outputs.map((output) => bar(output.name, Math.max(0, output.r2 ?? 0), r2Text(output.r2))),
    ),
  ];
}

export function resultOf(result?: ResultView): Child[] {
  if (!result) return [];
  if (result.outputs) return regressionResultOf(result);
  const { accuracy, macroF1, testedOn, warnings, gestures } = result;
  return [
    html(
      'div',
      { class: 'myograph-card myograph-score' },
      html('div', { class: 'myograph-headline' }, percent(accuracy)),
      html('div', { class: 'myograph-detail' }, t('result.accuracy', { testedOn, f1: macroF1.toFixed(3) })),
    ),
    ...warnings.map((warning) => note('warning', warning)),
    gestures.length <= MAX_IN_MATRIX && matrixOf(result),
    weakestOf(result),
  ];
}
