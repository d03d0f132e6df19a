// Words what is wrong with a row, and what to do about it. Skipping is advised only where little would be lost.
import { rangesOf } from '../column-ranges';
import { listed, optionName, quoted } from '../recording';
import { Cells } from './cells';
import type { Line } from './lines';
import { isNumber } from './numbers';
import type { TablePlan } from './plan';
import type { Ahead } from './second-table';

const ROWS_TO_JUDGE = 1000;
/** Fewer bad rows are an accident, whatever share they have. */
const FEWEST_FOR_A_PATTERN = 10;
const SHORTEST_USEFUL_RUN = 50;

/** A fault in one row, which `missing: skip` turns into a gap. */
export class BadRow extends Error {}

export function badCell(titles: string[], cells: Cells, line: Line, column: number, wanted = 'a number'): BadRow {
  const place = `Line ${line.number}, column ${column + 1}${titles[column] ? ` (${titles[column].slice(0, 40)})` : ''}`;
  const text = cells.text(column);
  if (isNumber(text) && /^[^e]*[.,][^e]*$/i.test(text) && wanted === 'a number') {
    return new BadRow(
      `${place} has ${quoted(text)}, which does not fit the decimal mark; see ${optionName('decimal')}`,
    );
  }
  return new BadRow(text ? `${place} has ${quoted(text)}, which is not ${wanted}` : `${place} is empty`);
}

/** From the bad row at hand and those below it. */
export function adviceOn({ outline, channels, titles, hasRemarks }: TablePlan, ahead: Ahead): string {
  const cells = new Cells(outline.separator);
  const lacking = channels.map(() => 0);
  let [rows, bad, wide, breaks, wasBad] = [0, 0, 0, 0, false];
  for (let count = 0, line = ahead(0); line && count < ROWS_TO_JUDGE; line = ahead(++count)) {
    if (cells.load(line.text).filled === 0) continue;
    const gone = channels.map(({ column, mark }) => Number.isNaN(cells.number(column, mark)));
    for (const [channel, isGone] of gone.entries()) lacking[channel] += Number(isGone);
    const isWide = cells.filled > titles.length && !hasRemarks;
    const isBad = isWide || gone.includes(true);
    bad += Number(isBad);
    wide += Number(isWide);
    breaks += Number(isBad && !wasBad);
    wasBad = isBad;
    rows++;
  }
  const isPattern = (count: number): boolean => count >= FEWEST_FOR_A_PATTERN && count > rows / 5;
  const slow = channels.filter((_, channel) => isPattern(lacking[channel])).map(({ column }) => column);
  const whole = channels.map(({ column }) => column).filter((column) => !slow.includes(column));
  if (slow.length > 0 && whole.length > 0) {
    const names = listed(slow.map((column) => titles[column] || `column ${column + 1}`));
    return `Much of ${names} is missing from there on: such a column ends early, or has a slower rate. To read the others, set ${optionName('columns')} to ${rangesOf(whole)}.`;
  }
  if (isPattern(bad) || (wide >= FEWEST_FOR_A_PATTERN && breaks === 1)) {
    return `${bad} of the ${rows} rows from there on have such a fault. If they are a second table, split the file; if not, check ${optionName('columns')} and ${optionName('separator')}.`;
  }
  if (breaks >= FEWEST_FOR_A_PATTERN && rows / breaks < SHORTEST_USEFUL_RUN) {
    return `About one row in ${Math.round(rows / breaks)} has a fault, so the pieces between them are too short for a window. Correct the file, or choose channels with ${optionName('columns')}.`;
  }
  return `Correct it, set ${optionName('missing')} to skip such rows, or choose channels with ${optionName('columns')}.`;
}
