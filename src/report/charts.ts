// Line and dot charts with rounded axes.
import { mean, range } from '../base/arrays';
import { html, type Markup } from './markup';
import { label, labelWidth, picture, seriesColour } from './svg';
import { figure } from './tables';

export interface Series {
  name: string;
  /** Lines of [x, y] points, all in one colour. */
  lines: [number, number][][];
}

export interface LineChart {
  caption: string;
  xTitle: string;
  series: Series[];
}

export interface DotRow {
  name: string;
  dots: { name: string; value: number }[];
}

interface Axis {
  ticks: number[];
  place(value: number): number;
}

/** Spans the values with about five round ticks, from pixel `start` to pixel `end`. */
export function axisOver(values: number[], start: number, end: number): Axis {
  const least = values.reduce((a, b) => Math.min(a, b), values[0] ?? 0);
  const greatest = values.reduce((a, b) => Math.max(a, b), least);
  const rough = Math.max((greatest - least) / 5, values.every(Number.isInteger) ? 1 : Math.abs(greatest) / 100);
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = power * ([1, 2, 5].find((multiple) => multiple * power >= rough) ?? 10);
  const last = Math.ceil(greatest / step);
  const first = Math.min(Math.floor(least / step), last - 1);
  return {
    ticks: range(last - first + 1).map((tick) => (first + tick) * step),
    place: (value) => start + ((value / step - first) / (last - first)) * (end - start),
  };
}

export function gridLine(x1: number, y1: number, x2: number, y2: number): Markup {
  return html`<path class="grid" d="M${x1} ${y1}L${x2} ${y2}"/>`;
}

export function lineChart({ caption, xTitle, series }: LineChart): Markup {
  const [left, right, top, bottom] = [48, 470, 10, 220];
  const drawable = series.map(({ lines }) => lines.map((line) => line.filter((point) => point.every(Number.isFinite))));
  const points = drawable.flat(2);
  const x = axisOver(
    points.map((point) => point[0]),
    left,
    right,
  );
  const y = axisOver(
    points.map((point) => point[1]),
    bottom,
    top,
  );
  const drawLines = (lines: [number, number][][], index: number): Markup[] =>
    lines.map((line) => {
      // The first point is given twice, so that a line of one point shows as a dot.
      const path = [...line.slice(0, 1), ...line].map((point) => html`${x.place(point[0])},${y.place(point[1])} `);
      return html`<polyline points="${path}" style="stroke:${seriesColour(index)}" stroke-width="${line.length > 1 ? 1.75 : 6}" opacity="${lines.length > 3 ? 0.5 : 1}"/>`;
    });
  return picture(
    caption,
    right + 16,
    bottom + 42,
    [
      y.ticks.map((tick) => [
        gridLine(left, y.place(tick), right, y.place(tick)),
        label(figure(tick), left - 6, y.place(tick), 'end'),
      ]),
      x.ticks.map((tick) => label(figure(tick), x.place(tick), bottom + 14)),
      label(xTitle, (left + right) / 2, bottom + 32),
      drawable.map(drawLines),
    ],
    series.map(({ name }) => name),
  );
}

/** A row of dots for each name, with a bar at their mean. */
export function dotChart(caption: string, rows: DotRow[]): Markup {
  const rowHeight = 30;
  const left = labelWidth(rows.map(({ name }) => name)) + 24;
  const [right, bottom] = [left + 600, rowHeight * rows.length];
  const x = axisOver(
    rows.flatMap(({ dots }) => dots.map(({ value }) => value)),
    left,
    right,
  );
  const drawRow = ({ name, dots }: DotRow, index: number): Markup => {
    const y = (index + 0.5) * rowHeight;
    const circles = dots.map(
      (dot, place) =>
        html`<circle cx="${x.place(dot.value)}" cy="${y + 3 * (((place + 2) % 5) - 2)}" r="4" opacity=".6"><title>${dot.name}: ${figure(dot.value)}</title></circle>`,
    );
    return html`${label(name, left - 14, y, 'end')}<g style="fill:${seriesColour(index)}">${circles}</g>
      <path class="mean" d="M${x.place(mean(dots.map(({ value }) => value)))} ${y - 11}v22"/>`;
  };
  return picture(caption, right + 20, bottom + 24, [
    x.ticks.map((tick) => [
      gridLine(x.place(tick), 0, x.place(tick), bottom),
      label(figure(tick), x.place(tick), bottom + 14),
    ]),
    rows.map(drawRow),
  ]);
}
