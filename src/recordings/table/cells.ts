// Splits a line into cells. It keeps positions, not strings, so that numbers are read in place.
import { range } from '../../base/arrays';
import { MAX_COLUMNS, requireWithin } from '../limits';
import { type DecimalMark, isNumber, parseNumberAt } from './numbers';

/** A space stands for any run of spaces and tabs. */
export const SEPARATORS = { tab: '\t', semicolon: ';', bar: '|', comma: ',', space: ' ' };

const QUOTE = 34;
/** Control characters count too: fixed-width exports pad with NUL, and DOS ends a file with 0x1a. */
const isBlank = (code: number): boolean => code <= 32 || code === 0xa0 || code === 0xfeff;

export class Cells {
  count = 0;
  private line = '';
  private readonly starts: number[] = [];
  private readonly ends: number[] = [];

  constructor(private readonly separator: string) {}

  load(text: string): this {
    const { starts, ends, separator } = this;
    // Rows that were written for MATLAB end in a semicolon.
    const line = separator !== ';' && text.endsWith(';') ? text.slice(0, -1) : text;
    const spaced = separator === ' ';
    const separatorCode = spaced ? -1 : separator.charCodeAt(0);
    let count = 0;
    for (let at = 0; at <= line.length; ) {
      while (at < line.length && isBlank(line.charCodeAt(at)) && line.charCodeAt(at) !== separatorCode) at++;
      if (spaced && at === line.length) break;
      const closing = at < line.length && line.charCodeAt(at) === QUOTE ? closingQuote(line, at) : -1;
      let next = closing < 0 ? at : closing;
      if (spaced) while (next < line.length && line.charCodeAt(next) > 32) next++;
      else while (next < line.length && line.charCodeAt(next) !== separatorCode) next++;
      let end = next;
      while (end > at && isBlank(line.charCodeAt(end - 1))) end--;
      const inQuotes = closing >= 0 && closing === end - 1;
      starts[count] = inQuotes ? at + 1 : at;
      ends[count++] = inQuotes ? closing : end;
      at = next + 1;
    }
    requireWithin(count, MAX_COLUMNS, 'columns', 'Save it with one row a sample');
    this.line = line;
    this.count = count;
    return this;
  }

  /** Leaves out the empty cells at the end. */
  get filled(): number {
    let count = this.count;
    while (count > 0 && this.starts[count - 1] === this.ends[count - 1]) count--;
    return count;
  }

  /** With the spaces that it has inside its quotes. Empty past the end of the line. */
  exact(column: number): string {
    if (column >= this.count) return '';
    const text = this.line.slice(this.starts[column], this.ends[column]);
    return text.includes('""') ? text.replaceAll('""', '"') : text;
  }

  text(column: number): string {
    return this.exact(column).trim();
  }

  number(column: number, mark: DecimalMark): number {
    if (column >= this.count) return Number.NaN;
    const value = parseNumberAt(this.line, this.starts[column], this.ends[column], mark);
    if (!Number.isNaN(value)) return value;
    const text = this.text(column);
    return parseNumberAt(text, 0, text.length, mark);
  }

  texts(): string[] {
    return range(this.filled).map((column) => this.text(column));
  }
}

function closingQuote(line: string, opening: number): number {
  let at = line.indexOf('"', opening + 1);
  while (at >= 0 && line.charCodeAt(at + 1) === QUOTE) at = line.indexOf('"', at + 2);
  return at;
}

/** The separator under which the most text is numbers; undefined where none splits the lines into any. */
export function likeliestSeparator(lines: string[]): string | undefined {
  let best: { separator?: string; score: number } = { score: 0 };
  for (const separator of Object.values(SEPARATORS)) {
    const cells = new Cells(separator);
    const rows = lines.filter((line) => cells.load(line).count > 1).map((line) => cells.load(line).texts());
    const score = rows.flat().filter(isNumber).join('').length;
    if (score > best.score && rows.length >= lines.length / 2) best = { separator, score };
  }
  return best.separator;
}
