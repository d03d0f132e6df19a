// What a single line of a table can be. Each guess has an example.
import { namesARole } from '../column-names';
import { splitUnit, voltageUnit } from '../units';
import { isClock, secondsPerUnit } from './clock';
import type { Line } from './lines';
import { isMissing, isNumber } from './numbers';

export interface Row extends Line {
  cells: string[];
}

const RATE_LINE =
  /(?:\b(?:sampl(?:e|ing)[\s_-]*(?:rate|freq(?:uency)?)|fs|abtastrate)|^\W*(?:rate|frequency))(?:[\s_]*[([]?(k?hz)[)\]]?)?["\s:=,;]+(\d+(?:[.,]\d+)?(?:e\+?\d+)?)\s*(k?hz)?/i;

export const isValue = (cell: string): boolean => isNumber(cell) || isClock(cell);
export const bareUnit = (cell: string): string => cell.replace(/^[([]|[)\]]$/g, '');

/** `,,,,` */
export const isBlank = ({ text }: Line): boolean => !/[^\s,;"|\p{Cc}]/u.test(text);

/** `-----+-----` or `sep=;` */
export const isDecoration = ({ text }: Line): boolean => /^(```|[-=\s|+]+$|"?sep=)/.test(text.trim());

/** `Starting EMG...`, as a board prints after a reset. */
export function isBanner({ text }: Line): boolean {
  return /^[^,;\t|]*(\b(start(ing|ed)|ready|initiali[sz]\w+|setup|boot(ing)?|connect(ed|ing)|logger|welcome|v\d+\.\d+)\b|\.\.\.|!)[^,;\t|]*$/i.test(
    text.slice(0, 200),
  );
}

/** `mode:DIO, clock div:1`, as an ESP32 prints while it boots. */
export const reportsSettings = ({ cells }: Row): boolean => cells.some((cell) => /\p{L} ?[:=] ?\d/u.test(cell));

/** `# made by hand`, but neither `#N/A,5` nor a sample whose label starts with "#". */
export function isComment(text: string, cells: string[]): boolean {
  if (!/^\s*(#|%|\/\/|```)/.test(text) || isMissing(cells[0])) return false;
  return cells.filter(isNumber).length < cells.length / 2 || /^\s*(#|%|\/\/)\s/.test(text);
}

/** `time,1,2,class`. Among numbers, a word is a name only if it is not repeated below, and "T" is always a label. */
export function namesColumns({ cells }: Row, below?: Row): boolean {
  const names = (cell: string): boolean => !isNumber(cell) && namesARole(splitUnit(cell).name);
  if (!cells.some(isValue)) return cells.some(names);
  return cells.some((cell, column) => cell.length > 2 && cell !== below?.cells[column] && names(cell));
}

/** `[s],mV,mV`, where at least `share` of the cells are units. */
export function isUnitsRow({ cells }: Row, share = 0.5): boolean {
  const units = cells.map(bareUnit).filter((cell) => !/^(-*|units?:?)$/i.test(cell));
  const known = units.filter(
    (unit) => voltageUnit(unit) || secondsPerUnit(unit) || /^(a\.?u\.?|counts?|adc|lsb|raw|%|g|n|hz)$/i.test(unit),
  );
  return known.length >= share * units.length;
}

/** `0,1,2,3`, as pandas names columns that have no names. */
export function countsColumns([first, ...others]: Row[]): boolean {
  const names = first.cells[0] === '' ? first.cells.slice(1) : first.cells;
  const start = names[0] === '1' ? 1 : 0;
  if (others.length === 0 || !names.every((name, index) => name === String(start + index))) return false;
  if (first.cells[0] === '') return true;
  // A made-up signal may start so too, but then goes on in the same way.
  const changes = others[0].cells.slice(1).map((cell, index) => Number(cell) - Number(names[index + 1]));
  const goesOn = changes.every((change, at) => Math.abs(change - changes[0] - at * (changes[1] - changes[0])) < 1e-9);
  return names.length > 3 && !goesOn;
}

/** `65,228` above `468,226,235`: a serial log starts in the middle of a line. */
export function isCutLine({ cells }: Row, width: number): boolean {
  return cells.length !== width || cells[0] === '' || (!isValue(cells[0]) && /^[^ -~].*\d$/.test(cells[0]));
}

/** `Sample rate: 2000 Hz` */
export function statedRate(lines: Line[]): number | undefined {
  for (const { text } of lines) {
    const [, before, digits, after] = RATE_LINE.exec(text.slice(0, 1000)) ?? [];
    if (!digits) continue;
    if (/^k/i.test(after ?? before ?? '')) return 1000 * Number(digits.replace(',', '.'));
    return Number(digits.replace(/^(\d\d?)[.,](000)$|^(\d\d?),(\d{3})$/, '$1$2$3$4').replace(',', '.'));
  }
  return undefined;
}

/** `Unit: mV` */
export function statedUnit(lines: Line[]): string | undefined {
  return lines.map(({ text }) => /^\W*units?["\s:=,;]+([^\s,;"]+)/i.exec(text)?.[1]).find(voltageUnit);
}
