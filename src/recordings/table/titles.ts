// Matches the names in a header to the columns under it.
import { range } from '../../base/arrays';
import { optionName, refuse } from '../recording';
import { DATE } from './clock';
import type { Row } from './line-kinds';
import type { Outline } from './outline';

/** Between spaces, "EMG 1 (mV)" has fallen apart into three cells. */
function rejoined({ text, cells }: Row, width: number): string[] {
  const attempts = [/\s{2,}|\t/, /\s+(?![\s([])/, /\s+(?![\s([\d])/].map((gap) =>
    text
      .replace(/^\s*[#%]?/, '')
      .trim()
      .split(gap),
  );
  return attempts.find((titles) => titles.length === width) ?? cells;
}

export function titlesOf({ header, width, rows, separator }: Outline): string[] {
  if (!header) return range(width).map(() => '');
  const spaced = separator === ' ';
  const titles = spaced && header.cells.length > width ? rejoined(header, width) : header.cells;
  // R leaves out the name of its first column, the row names.
  const countsRows = rows.every(({ cells }, index) => Number(cells[0]) === Number(rows[0].cells[0]) + index);
  if (titles.length === width - 1 && countsRows && rows.length > 1) return ['', ...titles];
  // A space splits a date from its time.
  if (titles.length === width - 1 && spaced && DATE.test(rows[0].cells[0])) return ['date', ...titles];
  // Names past the last filled cell belong to empty columns, which spaces cannot show.
  const showsAll = !spaced || rows.some(({ cells }) => cells.length === titles.length);
  if (titles.length >= width && showsAll) return titles;
  return refuse(
    `Line ${header.number} names ${titles.length} columns, but the rows below have ${width}. Correct it, or set ${optionName('headerLine')} or ${optionName('separator')}.`,
  );
}
