// Guesses where the samples of a table start.
import { range } from '../../base/arrays';
import { isCalledEmg } from '../other-sensors';
import { isComment, isUnitsRow, isValue, namesColumns, type Row, statedRate } from './line-kinds';
import { isMissing } from './numbers';

interface Shape {
  /** The columns that hold numbers or times. */
  numeric: number[];
  width: number;
}

function shapeOfLastRows(rows: Row[]): Shape {
  const valued = rows.filter((row) => row.cells.some(isValue) && !isComment(row.text, row.cells));
  const typical = valued.slice(-Math.min(9, Math.ceil(valued.length / 2) + Number(valued.length > 3)));
  const widths = typical.map(({ cells }) => cells.length).sort((a, b) => a - b);
  const numeric = range(widths.at(-1) ?? 0).filter(
    (column) => typical.filter(({ cells }) => isValue(cells[column] ?? '')).length > typical.length / 2,
  );
  return { numeric, width: widths[widths.length >> 1] };
}

/** `0.001,12,-7` */
function isCleanSample({ cells, text }: Row, { numeric }: Shape): boolean {
  return numeric.every((column) => isValue(cells[column] ?? '')) && !isComment(text, cells);
}

/** `0.001,ca. 5,NaN`. Under a known header, nearly anything but a row of units is one. */
function isFaultySample(row: Row, { numeric, width }: Shape, underHeader: boolean): boolean {
  const cells = numeric.map((column) => row.cells[column] ?? '');
  const values = cells.filter((cell) => isValue(cell) || (isMissing(cell) && !cell.startsWith('-'))).length;
  const words = cells.filter((cell) => cell && !isValue(cell) && !isMissing(cell)).length;
  if (underHeader) return values > 0 || (words < 2 && !isUnitsRow(row));
  return values > words || (values > 0 && values === words && row.cells.length >= width);
}

/** `emg1,emg2` */
function namesEmg({ cells }: Row, { width }: Shape): boolean {
  return cells.length === width && cells.some(isCalledEmg) && !cells.some(isValue);
}

/** The position of the first row of samples, even one with a fault in it: that must be refused, not passed over. */
export function firstSampleRow(rows: Row[]): number {
  const shape = shapeOfLastRows(rows);
  if (shape.numeric.length === 0) return -1;
  const isNames = (index: number): boolean => namesColumns(rows[index], rows[index + 1]);
  let first = rows.findIndex((row, index) => isCleanSample(row, shape) && !isNames(index));
  if (first < 0) return first;
  // A board may still send a line or two before it starts afresh with its header.
  const restart = first === 0 ? rows.slice(0, 4).findIndex((row) => namesEmg(row, shape)) : -1;
  if (restart > 0 && restart + 1 < rows.length) return restart + 1;
  // A few figures about the recording, such as `3,40`, may stand above the header.
  const header = rows.slice(0, first + 4).findIndex((row, index) => row.cells.length >= shape.width && isNames(index));
  if (header > first && header + 1 < rows.length && !rows[header].cells.some(isValue)) first = header + 1;
  for (let above = first - 1; above > header; above--) {
    const row = rows[above];
    if (isComment(row.text, row.cells)) continue;
    if (!isFaultySample(row, shape, header >= 0) || isNames(above) || statedRate([row])) break;
    first = above;
  }
  return first;
}
