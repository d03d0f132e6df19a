// Finds, in the first lines of a text file, its separator, its header and where its samples start.
import { groupBy, range } from '../../base/arrays';
import { namedFor, namesARole } from '../column-names';
import { NotARecording, optionName, type Reading, refuse } from '../recording';
import { splitUnit, voltageUnit } from '../units';
import { Cells, likeliestSeparator, SEPARATORS } from './cells';
import { isClock, secondsPerUnit } from './clock';
import type { Line } from './lines';
import { isMissing, isNumber } from './numbers';

/** The shape of a table is judged from about this many cells. */
const SAMPLE_CELLS = 6000;
const RATE_LINE =
  /(?:\b(?:sampl(?:e|ing)[\s_-]*(?:rate|freq(?:uency)?)|fs|abtastrate)|^\W*(?:rate|frequency))(?:[\s_]*[([]?(k?hz)[)\]]?)?["\s:=,;]+(\d+(?:[.,]\d+)?(?:e\+?\d+)?)\s*(k?hz)?/i;

export interface Row extends Line {
  cells: string[];
}

export interface Outline {
  separator: string;
  /** The lines above the samples. */
  preamble: Line[];
  header?: Row;
  /** From a row under the header. */
  units: string[];
  /** The first rows of samples. */
  rows: Row[];
  width: number;
  firstLine: number;
}

const isValue = (cell: string): boolean => isNumber(cell) || isClock(cell);

/** Among numbers, a word such as "class" is a name only if it is not repeated, and "T" is always a label. */
function namesColumns({ cells }: Row, below?: Row): boolean {
  const names = (cell: string): boolean => !isNumber(cell) && namesARole(splitUnit(cell).name);
  if (!cells.some(isValue)) return cells.some(names);
  return cells.some((cell, column) => cell.length > 2 && cell !== below?.cells[column] && names(cell));
}

const bareUnit = (cell: string): string => cell.replace(/^[([]|[)\]]$/g, '');

/** "#N/A" and a row whose label starts with "#" are no comments. */
export function isComment(text: string, cells: string[]): boolean {
  if (!/^\s*(#|%|\/\/|```)/.test(text) || isMissing(cells[0])) return false;
  return cells.filter(isNumber).length < cells.length / 2 || /^\s*(#|%|\/\/)\s/.test(text);
}

/** From a line such as "Sample rate: 2000 Hz". */
export function statedRate(lines: Line[]): number | undefined {
  for (const { text } of lines) {
    const [, before, digits, after] = RATE_LINE.exec(text.slice(0, 1000)) ?? [];
    if (!digits) continue;
    if (/^k/i.test(after ?? before ?? '')) return 1000 * Number(digits.replace(',', '.'));
    return Number(digits.replace(/^(\d\d?)[.,](000)$|^(\d\d?),(\d{3})$/, '$1$2$3$4').replace(',', '.'));
  }
  return undefined;
}

function separatorOf(lines: Line[], { options, notify }: Reading): string {
  if (options.separator && options.separator !== 'auto') return SEPARATORS[options.separator];
  const declared = /^"?sep=(.)"?\s*$/i.exec(lines[0]?.text ?? '');
  if (declared) return declared[1];
  const texts = lines.map(({ text }) => text).filter((text) => /\d/.test(text));
  const sample = texts.slice(
    -Math.min(30, Math.ceil(texts.length / 2), Math.ceil(20_000 / (texts.at(-1)?.length ?? 1))),
  );
  const separator = likeliestSeparator(sample) ?? ';';
  const title = lines.findLast(({ text }) => /\p{L}/u.test(text) && !/(^|[\s,])-?\d+([\s,]|$)/.test(text))?.text;
  // Under "a,b", the row "1,2 mV" has no decimal comma.
  if (separator === ' ' && /^\S+,\S+$/.test(title ?? '')) return ',';
  if (separator !== ',' || !sample.every((text) => /^-?\d+(,\d+)?$/.test(text))) return separator;
  // Two columns of whole numbers, or one with a decimal comma.
  const header = lines.findLast(({ text }) => /\p{L}/u.test(text))?.text;
  const single = header ? !header.includes(',') : sample.some((text) => /,0\d|^-0,/.test(text));
  if (!single && options.decimal !== 'comma') return separator;
  notify(`It is read as one column with decimal commas. If it has two, set ${optionName('separator')} to comma.`);
  return ';';
}

/** At least `share` of its cells are units. */
function isUnitsRow({ cells }: Row, share = 0.5): boolean {
  const units = cells.map(bareUnit).filter((cell) => !/^(-*|units?:?)$/i.test(cell));
  const known = units.filter(
    (unit) => voltageUnit(unit) || secondsPerUnit(unit) || /^(a\.?u\.?|counts?|adc|lsb|raw|%|g|n|hz)$/i.test(unit),
  );
  return known.length >= share * units.length;
}

/** pandas names columns 0, 1, 2... when they have no names. */
function countsColumns([first, ...others]: Row[]): boolean {
  const names = first.cells[0] === '' ? first.cells.slice(1) : first.cells;
  const start = names[0] === '1' ? 1 : 0;
  if (others.length === 0 || !names.every((name, index) => name === String(start + index))) return false;
  if (first.cells[0] === '') return true;
  // A made-up signal may start so too, but then goes on in the same way.
  const changes = others[0].cells.slice(1).map((cell, index) => Number(cell) - Number(names[index + 1]));
  const goesOn = changes.every((change, at) => Math.abs(change - changes[0] - at * (changes[1] - changes[0])) < 1e-9);
  return names.length > 3 && !goesOn;
}

/** The columns that hold numbers or times in the later rows. */
function valueColumns(rows: Row[]): { numeric: number[]; width: number } {
  const valued = rows.filter((row) => row.cells.some(isValue) && !isComment(row.text, row.cells));
  const typical = valued.slice(-Math.min(9, Math.ceil(valued.length / 2) + Number(valued.length > 3)));
  const widths = typical.map(({ cells }) => cells.length).sort((a, b) => a - b);
  const numeric = range(widths.at(-1) ?? 0).filter(
    (column) => typical.filter(({ cells }) => isValue(cells[column] ?? '')).length > typical.length / 2,
  );
  return { numeric, width: widths[widths.length >> 1] };
}

/** The position of the first row of samples, even one with a fault in it: that must be refused, not passed over. */
function firstSampleRow(rows: Row[]): number {
  const { numeric, width } = valueColumns(rows);
  const isNames = (index: number): boolean => namesColumns(rows[index], rows[index + 1]);
  const isClean = ({ cells, text }: Row): boolean =>
    numeric.every((column) => isValue(cells[column] ?? '')) && !isComment(text, cells);
  let first = numeric.length > 0 ? rows.findIndex((row, index) => isClean(row) && !isNames(index)) : -1;
  if (first < 0) return first;
  // A few figures about the recording may stand above the header.
  const header = rows.slice(0, first + 4).findIndex((row, index) => row.cells.length >= width && isNames(index));
  if (header > first && header + 1 < rows.length && !rows[header].cells.some(isValue)) first = header + 1;
  for (let above = first - 1; above > header; above--) {
    const row = rows[above];
    if (isComment(row.text, row.cells)) continue;
    const cells = numeric.map((column) => row.cells[column] ?? '');
    const values = cells.filter((cell) => isValue(cell) || (isMissing(cell) && !cell.startsWith('-'))).length;
    const words = cells.filter((cell) => cell && !isValue(cell) && !isMissing(cell)).length;
    const isSamples =
      header >= 0
        ? values > 0 || (words < 2 && !isUnitsRow(row))
        : values > words || (values > 0 && values === words && row.cells.length >= width);
    if (!isSamples || isNames(above) || statedRate([row])) break;
    first = above;
  }
  return first;
}

function findHeader(above: Row[], width: number, spaced: boolean): Pick<Outline, 'header' | 'units'> {
  const rows = above.filter((row) => !/^(```|[-=\s|+]+$|"?sep=)/.test(row.text.trim()));
  const last = rows.at(-1);
  const unitsRow = last && isUnitsRow(last, rows.length > 1 ? 0.5 : 1) ? rows.pop() : undefined;
  const fits = (row: Row): boolean => {
    const { length } = withoutCommentMark(row).cells;
    if (statedRate([row]) || /^\W*units?\s*[:=]/i.test(row.text)) return false;
    // A comment has to fit exactly to be taken for the names of the columns.
    if (isComment(row.text, row.cells)) return length === width;
    return (
      length >= Math.min(2, width) &&
      (length >= (spaced ? width - Number(/\d/.test(row.text)) : (width + 1) / 2) || namesColumns(row)) &&
      !row.cells[0].endsWith(':')
    );
  };
  const [lower, upper] = rows.filter(fits).map(withoutCommentMark).reverse();
  const units = unitsRow?.cells.map(bareUnit) ?? [];
  if (!upper || upper.cells.length < width || !namesColumns(upper)) return { header: lower, units };
  // A header of two rows may name the label or the time in its upper row alone.
  const names = upper.cells.map((cell) => splitUnit(cell).name);
  const leads = namedFor('label', names).some((column) => column > 0) && !namesColumns(lower);
  const cells = upper.cells.map((cell, column) =>
    leads && namesARole(names[column]) ? cell : lower.cells[column] || cell,
  );
  return { header: { ...lower, cells: [...cells, ...lower.cells.slice(cells.length)] }, units };
}

/** NumPy writes its header as a comment. */
function withoutCommentMark(row: Row): Row {
  const [first, ...others] = row.cells;
  if (/^\s*[#%] /.test(row.text) && first.length === 1) return { ...row, cells: others };
  return { ...row, cells: [first.replace(/^[#%]\s*(?=.)/, ''), ...others] };
}

export function outlineOf(lines: Line[], reading: Reading): Outline {
  const { headerLine } = reading.options;
  const filled = lines.filter(({ text }) => /[^\s,;"|\p{Cc}]/u.test(text));
  const separator = separatorOf(filled, reading);
  const splitter = new Cells(separator);
  const all: Row[] = [];
  for (let cells = 0; all.length < filled.length && (cells < SAMPLE_CELLS || all.length < 12); ) {
    const line = filled[all.length];
    all.push({ ...line, cells: splitter.load(line.text).texts() });
    // What stands above the samples does not use up the allowance.
    if (all[all.length - 1].cells.filter(isNumber).length > splitter.filled / 3) cells += splitter.filled;
  }

  const below = all.filter(({ number }) => number > (headerLine ?? 0));
  const first = firstSampleRow(below);
  if (first < 0) {
    const problem = all.length === 0 ? 'It is empty' : 'It has no rows of numbers';
    throw new NotARecording(`${problem}. Save the recording as a table with one row a sample.`);
  }
  let rows = below.slice(first).filter((row) => !isComment(row.text, row.cells));
  const widths = [...groupBy(rows, ({ cells }) => cells.length)].sort((a, b) => b[1].length - a[1].length);
  const width = widths[0][0];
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
  const firstLine = rows[0].number;
  return {
    separator,
    preamble: lines.filter(({ number }) => number < firstLine),
    header,
    units,
    rows,
    width,
    firstLine,
  };
}
