// One figure of a person over their visits, as a chart and as a table.
import type { PersonRecord } from '../../../src/people/person-record';
import { BLUE, Plot } from '../charts/plot';
import { drawnFrom, html } from '../dom';
import { note } from './panel';
import { dateAndTime, t } from './text';
import { type VisitSeries, visitSeriesOf } from './visit-series';

const MAX_ROWS = 6;

/** A test or figure that has no words of ours keeps its stored name. */
const worded = (group: string, name: string): string => {
  const key = `visits.${group}.${name}`;
  const text = /^\w+$/.test(name) ? t(key) : key;
  return text.endsWith(key) ? name : text;
};

function titleOf({ source, figure, model, unit }: VisitSeries): string {
  return `${worded('sources', source)}${model ? ` (${model})` : ''}: ${worded('figures', figure)}${unit && `, ${unit}`}`;
}

const dayOf = (iso: string): string => new Date(iso).toLocaleDateString(undefined, { month: 'short', day: 'numeric' });

function rowsOf({ points, unit }: VisitSeries): HTMLElement[] {
  return points
    .slice(-MAX_ROWS)
    .reverse()
    .map(({ date, value }) => {
      const figure = `${Number(value.toFixed(unit === '%' ? 1 : 2))} ${unit}`;
      return html('div', { class: 'myograph-spread' }, dateAndTime(date), html('strong', {}, figure));
    });
}

export class VisitChart {
  private all: VisitSeries[] = [];
  private shown?: VisitSeries;
  /** The title that the user chose. It stays, so that two people can be compared. */
  private wanted?: string;
  private readonly menu = html('select', { 'aria-label': t('visits.figure') });
  /** Results lie evenly apart, since those of one visit would otherwise fall on one spot. */
  private readonly plot = new Plot({
    heightPx: 150,
    series: [{ points: { show: true, size: 7, fill: BLUE } }],
    x: {
      incrs: [1, 2, 5, 10, 20, 50, 100, 200, 500, 1000],
      values: (_chart, ticks) =>
        ticks.map((tick) => (this.shown?.points[tick] ? dayOf(this.shown.points[tick].date) : '')),
    },
    scales: {
      x: { range: () => [-0.5, (this.shown?.points.length ?? 1) - 0.5] },
      y: {
        range: (_chart, least, most) => [
          Math.min(0, least),
          this.shown?.unit === '%' ? 100 : Math.max(0, 1.1 * most) || 1,
        ],
      },
    },
  });
  private readonly rows = html('div');
  private readonly charted = html('div', { class: 'myograph-visits' }, this.menu, this.plot.element, this.rows);
  private readonly empty = note('plain', t('visits.none'));
  readonly element = html('section', {}, this.empty, this.charted);
  private readonly drawMenu = drawnFrom(this.menu, (titles: string[]) =>
    titles.map((title) => new Option(title, title)),
  );
  private readonly drawRows = drawnFrom(this.rows, rowsOf);

  constructor() {
    this.menu.addEventListener('change', () => {
      this.wanted = this.menu.value;
      this.draw();
    });
  }

  show(record: PersonRecord): void {
    this.all = visitSeriesOf(record);
    this.drawMenu(this.all.map(titleOf));
    this.draw();
  }

  private draw(): void {
    this.shown = this.all.find((series) => titleOf(series) === this.wanted) ?? this.all.at(0);
    const { shown } = this;
    [this.empty.hidden, this.charted.hidden] = [shown !== undefined, shown === undefined];
    if (!shown) return;
    if (this.menu.value !== titleOf(shown)) this.menu.value = titleOf(shown);
    this.plot.draw([shown.points.map((_, index) => index), shown.points.map(({ value }) => value)]);
    this.drawRows(shown);
  }
}
