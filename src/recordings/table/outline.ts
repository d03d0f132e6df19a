// Puts the guesses about a text file together: its separator, its header and where its samples start.
import { groupBy } from '../../base/arrays';
import { NotARecording, optionName, type Reading, refuse } from '../recording';
import { Cells } from './cells';
import { firstSampleRow } from './first-sample';
import { findHeader, withoutCommentMark } from './header';
import { countsColumns, isBlank, isComment, isCutLine, type Row } from './line-kinds';
import type { Line } from './lines';
import { isNumber } from './numbers';
import { linesOfMainTable } from './second-table';
import { separatorOf } from './separator';

/** The shape of a table is judged from about this many cells. */
const SAMPLE_CELLS = 6000;
/** In a table with fewer rows, an odd first line is more likely a fault than the start of a serial log. */
const FEWEST_LOG_ROWS = 16;

export interface Outline {
  separator: string;
  /** The lines above the samples. */
  preamble: Line[];
  header?: Row;
  /** From a row under the header. */
  units: string[];
  /** The first rows of samples. */
  rows: Row[];
  /** More of them, not yet split: as many as the file's first lines hold. */
  sampleLines: Line[];
  width: number;
  firstLine: number;
}

export function firstRows(lines: Line[], separator: string): Row[] {
  const splitter = new Cells(separator);
  const rows: Row[] = [];
  for (let cells = 0; rows.length < lines.length && (cells < SAMPLE_CELLS || rows.length < 12); ) {
    const line = lines[rows.length];
    rows.push({ ...line, cells: splitter.load(line.text).texts() });
    // What stands above the samples does not use up the allowance.
    if (rows[rows.length - 1].cells.filter(isNumber).length > splitter.filled / 3) cells += splitter.filled;
  }
  return rows;
}

/** The commonest; but `104,-2499` above many a `98,` has a second column that ends early. */
function widthOf(rows: Row[], separator: string): number {
  const widths = [...groupBy(rows, ({ cells }) => cells.length)].sort((a, b) => b[1].length - a[1].length);
  const [usual, [example]] = widths[0];
  // Spaces cannot show which of the columns has ended.
  const leading =
    separator !== ' ' && rows.length >= 40 ? Math.min(...rows.slice(0, 10).map(({ cells }) => cells.length)) : 0;
  const places = Math.max(leading, new Cells(separator).load(example.text).count);
  const wider = widths.filter(
    ([width, alike]) => width > usual && width <= places && alike.length > 1 && isNumber(alike[0].cells[width - 1]),
  );
  return Math.max(usual, ...wider.map(([width]) => width));
}

export function outlineOf(lines: Line[], reading: Reading): Outline {
  const { headerLine } = reading.options;
  const filled = lines.filter((line) => !isBlank(line));
  const separator = separatorOf(filled, reading);
  const fromHeader = filled.filter(({ number }) => number >= (headerLine ?? 0));
  const table = linesOfMainTable(fromHeader, separator, reading);
  const all = firstRows(table, separator);

  const below = all.filter(({ number }) => number > (headerLine ?? 0));
  const first = firstSampleRow(below);
  if (first < 0) {
    const problem = filled.length === 0 ? 'It is empty' : 'It has no rows of numbers';
    throw new NotARecording(`${problem}. Save the recording as a table with one row a sample.`);
  }
  let rows = below.slice(first).filter((row) => !isComment(row.text, row.cells));
  const width = widthOf(rows, separator);
  let { header, units } = findHeader(below.slice(0, first), width, separator === ' ');
  if (headerLine !== undefined) {
    [header] = all.filter(({ number }) => number === headerLine).map(withoutCommentMark);
    if (headerLine > 0 && !header) refuse(`Line ${headerLine} is empty. Correct ${optionName('headerLine')}.`);
  } else if (!header && countsColumns(rows)) {
    [header, ...rows] = rows;
    reading.notify(
      `Line ${header.number} is read as column names. If it is a sample, set ${optionName('headerLine')} to 0.`,
    );
  }
  if (!header && rows.length > FEWEST_LOG_ROWS && isCutLine(rows[0], width) && !isCutLine(rows[1], width)) {
    reading.notify(`Its first line of numbers, ${rows[0].number}, is not whole and was left out.`);
    rows = rows.slice(1);
  }
  const firstLine = rows[0].number;
  return {
    separator,
    preamble: lines.filter(({ number }) => number < firstLine),
    header,
    units,
    rows,
    sampleLines: table.filter(({ number }) => number >= firstLine),
    width,
    firstLine,
  };
}
