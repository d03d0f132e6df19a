// Numbers as people and spreadsheets write them.

/** With a question mark it is only the likelier one: the other is read too, where it cannot be a thousands mark. */
export type DecimalMark = '.' | ',' | '.?' | ',?';

const [PLUS, MINUS, ZERO] = ['+', '-', '0'].map((letter) => letter.charCodeAt(0));
const POWERS_OF_TEN = Array.from({ length: 16 }, (_, power) => Number(`1e${power}`));
const PLAIN = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;
const GROUPED = { '.': /^[+-]?[1-9]\d{0,2}([, '’]\d{3})+(\.\d*)?$/, ',': /^[+-]?[1-9]\d{0,2}([. '’]\d{3})+(,\d*)?$/ };
const MISSING = /^([+-]?(nan|inf|infinity|∞)|n\/?a|null|none|-+|\?|#[a-z/0]+[!?]?|#+)$/i;

/** NaN for anything but one number. */
export function parseNumber(cell: string, mark: DecimalMark): number {
  if (mark === '.' && PLAIN.test(cell)) return Number(cell);
  if (mark === '.?' || mark === ',?') {
    const [point, comma] = [parseNumber(cell, '.'), parseNumber(cell, ',')];
    if (Number.isNaN(point) || Number.isNaN(comma)) return Number.isNaN(point) ? comma : point;
    if (cell.includes(mark === '.?' ? ',' : '.')) return Number.NaN;
    return mark === '.?' ? point : comma;
  }
  // "4," is a cell with its separator.
  if (cell.length > 64 || cell.endsWith(',')) return Number.NaN;
  let text = cell
    .normalize('NFKC')
    .replace(/[−–]/g, '-')
    .replace(/^\(([\d.].*)\)$|^([\d.].*)-$/, '-$1$2');
  if (GROUPED[mark].test(text)) text = text.replace(mark === '.' ? /[, '’]/g : /[. '’]/g, '');
  if (mark === ',') text = text.includes('.') ? '' : text.replace(',', '.');
  return PLAIN.test(text) ? Number(text) : Number.NaN;
}

/** The same for part of a line. Plain decimals, which most files hold by the million, need no string of their own. */
export function parseNumberAt(line: string, from: number, to: number, mark: DecimalMark): number {
  const markCode = mark.charCodeAt(0);
  const sign = line.charCodeAt(from);
  let [whole, digits, markAt] = [0, 0, -1];
  for (let at = sign === MINUS || sign === PLUS ? from + 1 : from; at < to; at++) {
    const code = line.charCodeAt(at);
    if (code >= ZERO && code <= ZERO + 9 && digits < 15) {
      whole = 10 * whole + (code - ZERO);
      digits++;
    } else if (code === markCode && markAt < 0) markAt = at;
    else return parseNumber(line.slice(from, to), mark);
  }
  if (digits === 0) return Number.NaN;
  // Both are exact, so the quotient is correctly rounded.
  const value = markAt < 0 ? whole : whole / POWERS_OF_TEN[to - markAt - 1];
  return sign === MINUS ? -value : value;
}

export function isNumber(cell: string): boolean {
  return !Number.isNaN(parseNumber(cell, '.')) || !Number.isNaN(parseNumber(cell, ','));
}

/** Whether a cell says that its number is missing, as "NaN" and "#DIV/0!" do. */
export function isMissing(cell: string): boolean {
  return MISSING.test(cell);
}

/** The decimal mark that these cells need, if they can be read with only one. */
export function evidentMark(cells: string[]): DecimalMark | undefined {
  let balance = 0;
  for (const cell of cells) {
    if (!/[.,]/.test(cell)) continue;
    balance += Number(Number.isNaN(parseNumber(cell, ','))) - Number(Number.isNaN(parseNumber(cell, '.')));
  }
  if (balance === 0) return undefined;
  return balance > 0 ? '.' : ',';
}
