// The figures of the tests of control in words, and a person's results over their visits.
import type { Figures } from '../../../../src/control/test-prompt';
import type { PersonRecord } from '../../../../src/people/person-record';
import { type Child, html } from '../../../editor/dom';
import { dateAndTime } from '../../../editor/sidebar/text';
import { percent } from '../parts';

const ROWS_SHOWN = 12;

export const TEST_NAMES: Record<string, string> = { motion: 'Motion Test', target: 'Target test' };

const seconds = (value: number): string => `${value.toFixed(2)}\u00a0s`;
const FIGURES: Record<string, [name: string, format: (value: number) => string]> = {
  completionRate: ['completed', percent],
  selectionTimeS: ['selection time', seconds],
  completionTimeS: ['completion time', seconds],
  accuracy: ['accuracy', percent],
  overshoots: ['overshoots', (value) => value.toFixed(1)],
  pathEfficiency: ['path efficiency', percent],
  throughputBitsPerS: ['throughput', (value) => `${value.toFixed(2)}\u00a0bit/s`],
};

function worded(figures: Figures): [name: string, value: string][] {
  return Object.entries(FIGURES)
    .filter(([key]) => key in figures)
    .map(([key, [name, format]]) => [name, figures[key] === null ? '–' : format(figures[key])]);
}

export function figureCards(figures: Figures): HTMLElement {
  const cards = worded(figures).map(([name, value]) => html('div', {}, html('dt', {}, name), html('dd', {}, value)));
  return html('dl', { class: 'figures' }, ...cards);
}

export function historyOf(record?: PersonRecord): Child[] {
  if (!record) return [];
  const models = record.versions.map(({ date, origin, accuracy, r2 }) => {
    const recognised = origin === 'adapted' || accuracy === undefined ? '' : `${percent(accuracy)} recognised`;
    const score = r2 === undefined ? recognised : `R² ${r2.toFixed(2)}`;
    return [date, origin === 'trained' ? 'Calibration' : `Model ${origin}`, score];
  });
  const tests = record.results.map(({ date, test, figures }) => {
    const words = worded(figures).map(([name, value]) => `${name} ${value}`);
    return [date, TEST_NAMES[test] ?? test, words.join(', ')];
  });
  const rows = [...models, ...tests]
    .sort(([a], [b]) => Date.parse(b) - Date.parse(a))
    .slice(0, ROWS_SHOWN)
    .map(([date, what, score]) =>
      html('tr', {}, html('td', {}, dateAndTime(date)), html('th', { scope: 'row' }, what), html('td', {}, score)),
    );
  return [rows.length > 0 && html('table', {}, html('caption', {}, `Results of ${record.person.name}`), ...rows)];
}
