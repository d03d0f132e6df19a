// Chooses the decimal mark of each column, and refuses where "1,234" could mean two things.
import { optionName, quoted, type ReadingOptions, refuse } from '../recording';
import { type DecimalMark, evidentMark } from './numbers';
import type { Outline } from './outline';
import { arePairsOfIntegers } from './separator';

const TWO_READINGS = /^[+\-−]?[1-9]\d{0,2}[.,]\d{3}$/;
const SMALL_WHOLE = /^[+\-−]?[1-9]\d{0,2}$/;

export function cellsOf({ rows }: Outline, column: number): string[] {
  return rows.map(({ cells }) => cells[column] ?? '');
}

/** One for each of `columns`. A column that does not show its mark takes that of the rest, or of `others`. */
export function decimalMarks(
  outline: Outline,
  columns: number[],
  { decimal }: ReadingOptions,
  others: number[] = [],
): DecimalMark[] {
  if (decimal && decimal !== 'auto') return columns.map(() => (decimal === 'comma' ? ',' : '.'));
  if (columns.length === 1) refusePairs(outline, columns[0]);
  const own = columns.map((column) => evidentMark(cellsOf(outline, column)));
  const common = own.find(Boolean) ?? evidentMark(others.flatMap((column) => cellsOf(outline, column)));
  return columns.map((column, index) => own[index] ?? common ?? unevidentMark(outline, column));
}

/** `EMG: 491,451`, where a space separates the first cells and a comma the others. */
function refusePairs(outline: Outline, column: number): void {
  const cells = cellsOf(outline, column);
  if (!arePairsOfIntegers(cells)) return;
  refuse(
    `Column ${column + 1} has cells such as ${quoted(cells[0])}, which look like two values. Put the same separator between all cells, or set ${optionName('decimal')} to comma if they are decimals.`,
  );
}

function unevidentMark(outline: Outline, column: number): DecimalMark {
  const cells = cellsOf(outline, column);
  const at = cells.findIndex((cell) => TWO_READINGS.test(cell));
  if (at < 0) return outline.separator === ';' ? ',?' : '.?';
  const mark = cells[at].includes(',') ? ',' : '.';
  // Grouped thousands stand among whole numbers; decimals seldom do.
  const wholes = cells.filter((cell) => SMALL_WHOLE.test(cell)).length;
  const usual = mark === '.' && outline.separator !== ';';
  if (usual || (wholes <= cells.length / 100 && outline.separator !== ',')) return mark;
  return refuse(
    `Line ${outline.rows[at].number}, column ${column + 1} has ${quoted(cells[at])}, where "${mark}" may mark decimals or thousands. Set ${optionName('decimal')} to point or comma.`,
  );
}
