// Guesses which of the lines above the samples name the columns and give their units.
import { namedFor, namesARole } from '../column-names';
import { splitUnit } from '../units';
import {
  bareUnit,
  isBanner,
  isComment,
  isDecoration,
  isUnitsRow,
  namesColumns,
  type Row,
  reportsSettings,
  statedRate,
} from './line-kinds';

/** `# time emg`, as NumPy writes its header. */
export function withoutCommentMark(row: Row): Row {
  const [first, ...others] = row.cells;
  if (/^\s*[#%] /.test(row.text) && first.length === 1) return { ...row, cells: others };
  return { ...row, cells: [first.replace(/^[#%]\s*(?=.)/, ''), ...others] };
}

/** `time,ch1,ch2`, but not `Date:,2024-05-01`, a title of one cell, or a comment of another width. */
function mayBeHeader(row: Row, width: number, spaced: boolean): boolean {
  const { length } = withoutCommentMark(row).cells;
  if (statedRate([row]) || /^\W*units?\s*[:=]/i.test(row.text) || (width > 1 && isBanner(row))) return false;
  if (isComment(row.text, row.cells)) return length === width;
  if (length < width && reportsSettings(row)) return false;
  const fewest = spaced ? width - Number(/\d/.test(row.text)) : (width + 1) / 2;
  return length >= Math.min(2, width) && (length >= fewest || namesColumns(row)) && !row.cells[0].endsWith(':');
}

/** `time,ch1,ch2,label` above `,FCR,ECR,`: the upper row alone names the time and the label. */
function joined(upper: Row, lower: Row): Row {
  const names = upper.cells.map((cell) => splitUnit(cell).name);
  const leads = namedFor('label', names).some((column) => column > 0) && !namesColumns(lower);
  const cells = upper.cells.map((cell, column) =>
    leads && namesARole(names[column]) ? cell : lower.cells[column] || cell,
  );
  return { ...lower, cells: [...cells, ...lower.cells.slice(cells.length)] };
}

export function findHeader(above: Row[], width: number, spaced: boolean): { header?: Row; units: string[] } {
  const rows = above.filter((row) => !isDecoration(row));
  const last = rows.at(-1);
  const unitsRow = last && isUnitsRow(last, rows.length > 1 ? 0.5 : 1) ? rows.pop() : undefined;
  const [lower, upper] = rows
    .filter((row) => mayBeHeader(row, width, spaced))
    .map(withoutCommentMark)
    .reverse();
  const hasTwoRows = upper && upper.cells.length >= width && namesColumns(upper);
  return { header: hasTwoRows ? joined(upper, lower) : lower, units: unitsRow?.cells.map(bareUnit) ?? [] };
}
