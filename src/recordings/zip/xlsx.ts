// Excel's .xlsx. A sheet becomes lines with tabs between the cells, and is then read like any other table.
import { MyographError } from '../../base/errors';
import type { Format } from '../format';
import { FEWEST_LIKELY_SAMPLES, MAX_COLUMNS, MAX_LINE_CHARACTERS, MAX_SHEET_BYTES, requireWithin } from '../limits';
import { listed, optionName, quoted, type Reading } from '../recording';
import type { Line } from '../table/lines';
import { entriesOf, isZip, type ZipEntry } from './archive';
import { isNpz } from './npz';
import { parsing, type Workbook, workbookIn } from './workbook';

/** "AB7" is column 27, counting from 0. */
function columnOf(reference: string): number {
  let column = 0;
  for (let at = 0; reference.charCodeAt(at) >= 65; at++) column = 26 * column + reference.charCodeAt(at) - 64;
  return column - 1;
}

/** Excel counts in days. */
function clockText(days: number): string {
  const micros = Math.round((days % 1) * 864e8);
  const time = new Date(Math.floor(micros / 1e6) * 1000).toISOString().slice(11, 19);
  return `${time}.${String(micros % 1e6).padStart(6, '0')}`;
}

function cellText(value: string, { t: type = 'n', s: style }: Record<string, string>, workbook: Workbook): string {
  if (type === 'n' && workbook.showsTime[Number(style)] && Number.parseFloat(value) >= 0 && Number(value) < 1e7)
    return clockText(Number(value));
  const text = type === 's' ? (workbook.texts[Number(value)] ?? '#REF!') : value;
  return /["\t\r\n]|;$/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

async function* linesIn(sheet: ZipEntry, workbook: Workbook): AsyncGenerator<Line[]> {
  requireWithin(sheet.size, MAX_SHEET_BYTES, 'unpacked bytes in a sheet', 'Save the sheet as CSV');
  const lines: Line[] = [];
  let [number, value, characters, width] = [0, '', 0, 1];
  let cells: string[] = [];
  let cell: Record<string, string> = {};
  const parts = parsing(sheet, {
    open(name, attributes) {
      if (name === 'row') [number, cells, characters] = [Math.max(number + 1, Number(attributes.r) || 0), [], 0];
      if (name === 'c') [cell, value] = [attributes, ''];
    },
    close(name, text, parent) {
      if (name === 'v' || (name === 't' && parent !== 'rPh')) value += text;
      if (name === 'c' && value !== '') {
        const column = Math.max(cells.length, columnOf(cell.r ?? ''));
        requireWithin(column + 1, MAX_COLUMNS, 'columns', 'Save it with one row a sample');
        cells[column] = cellText(value, cell, workbook);
        characters += cells[column].length;
        requireWithin(characters, MAX_LINE_CHARACTERS, 'characters in a row', 'Save it with one row a sample');
      }
      if (name !== 'row') return;
      // A sheet leaves out the empty cells at the end of a row, which text would show.
      width = Math.max(width, cells.length);
      lines.push({ number, text: cells.join('\t') + '\t'.repeat(width - Math.max(1, cells.length)) });
    },
  });
  for await (const _ of parts) yield lines.splice(0);
}

async function rowsOfNumbers(sheet: ZipEntry, workbook: Workbook): Promise<number> {
  let rows = 0;
  for await (const lines of linesIn(sheet, workbook)) {
    rows += lines.filter(({ text }) => /^[\d\s.,:e+-]*\d/i.test(text) || /\t-?\d/.test(text)).length;
    if (rows >= FEWEST_LIKELY_SAMPLES) return FEWEST_LIKELY_SAMPLES;
  }
  return rows;
}

/** The user's; or else one with "EMG" in its name; or else the first that is long enough, or the longest. */
async function chooseSheet(workbook: Workbook, { options, notify }: Reading): Promise<ZipEntry> {
  const { sheets } = workbook;
  const choices = `${optionName('variable')} to one of ${listed(sheets.map(({ name }) => name))}`;
  if (sheets.length === 1) return sheets[0].entry;
  if (options.variable) {
    const chosen = sheets.find(({ name }) => name === options.variable);
    if (chosen) return chosen.entry;
    throw new MyographError('BAD_OPTION', `It has no sheet ${quoted(options.variable)}. Set ${choices}.`);
  }
  let best = { ...sheets[0], rows: 0 };
  for (const sheet of sheets.toSorted((a, b) => Number(/emg/i.test(b.name)) - Number(/emg/i.test(a.name)))) {
    const rows = await rowsOfNumbers(sheet.entry, workbook);
    if (rows > best.rows) best = { ...sheet, rows };
    if (rows === FEWEST_LIKELY_SAMPLES) break;
  }
  notify(`Only its sheet ${quoted(best.name)} is read. For another, set ${choices}.`);
  return best.entry;
}

export const xlsx: Format = {
  foundIn: 'bytes',
  extensions: ['.xlsx'],
  oftenBeside: true,
  recognises: (start) => isZip(start) && !isNpz(start),
  async read(file, reading) {
    const workbook = await workbookIn(await entriesOf(file));
    const sheet = await chooseSheet(workbook, reading);
    return { container: 'xlsx', lines: () => linesIn(sheet, workbook) };
  },
};
