// A grid of shaded cells with named rows and columns.
import { html, type Markup } from './markup';
import { label, labelWidth, picture } from './svg';

export interface HeatCell {
  /** From -1 to 1. Positive values are blue, negative ones orange. */
  shade: number;
  /** Shown in the cell, where there is room. */
  text: string;
  tooltip: string;
}

export interface HeatMap {
  caption: string;
  rows: string[];
  columns: string[];
  /** Undefined leaves the cell empty. */
  cell(row: number, column: number): HeatCell | undefined;
}

const WIDEST_GRID = 900;
const LINE_HEIGHT = 13;
const LEAST_WIDTH_FOR_TEXT = 30;
const GAP = 6;

export function heatMap({ caption, rows, columns, cell }: HeatMap): Markup {
  const cellWidth = Math.min(44, Math.max(3, WIDEST_GRID / columns.length));
  const cellHeight = Math.max(LINE_HEIGHT, Math.min(cellWidth, 32));
  const upright = labelWidth(columns) > cellWidth - 2;
  const left = labelWidth(rows) + 2 * GAP;
  const top = (upright ? labelWidth(columns) : LINE_HEIGHT) + 2 * GAP;
  const [width, height] = [cellWidth * columns.length, cellHeight * rows.length];
  const labelEvery = 2 ** Math.max(0, Math.ceil(Math.log2(LINE_HEIGHT / cellWidth)));

  const drawCell = (row: number, column: number): Markup | undefined => {
    const found = cell(row, column);
    if (!found) return undefined;
    const [x, y, strength] = [left + column * cellWidth, top + row * cellHeight, Math.abs(found.shade)];
    const text =
      cellWidth >= LEAST_WIDTH_FOR_TEXT &&
      html`<g class="${strength > 0.65 ? 'value inverse' : 'value'}">${label(found.text, x + cellWidth / 2, y + cellHeight / 2)}</g>`;
    return html`<rect class="${found.shade < 0 ? 'negative' : 'positive'}" x="${x}" y="${y}" width="${cellWidth}" height="${cellHeight}" opacity="${strength}"><title>${found.tooltip}</title></rect>${text}`;
  };
  const drawHeading = (name: string, column: number): Markup | false => {
    const x = left + (column + 0.5) * cellWidth;
    return (
      column % labelEvery === 0 && (upright ? label(name, x, top - GAP, 'start', -90) : label(name, x, top - 2 * GAP))
    );
  };
  return picture(caption, left + width + GAP, top + height + 1, [
    html`<rect class="frame" x="${left}" y="${top}" width="${width}" height="${height}"/>`,
    columns.map(drawHeading),
    rows.map((name, row) => [
      label(name, left - GAP, top + (row + 0.5) * cellHeight, 'end'),
      columns.map((_, column) => drawCell(row, column)),
    ]),
  ]);
}
