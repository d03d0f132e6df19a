// Reads the rows of a table into stretches, once it is known what the columns are.
import type { Annotation } from '../../signal/signal';
import { STRETCH_VALUES } from '../limits';
import { optionName, quoted, type Reading, refuse, type Stretch } from '../recording';
import { Cells } from './cells';
import type { Line } from './lines';
import { type DecimalMark, isMissing, isNumber } from './numbers';
import { isComment, type Outline } from './outline';

/** A fault in one row, which `missing: skip` turns into a gap. */
export class BadRow extends Error {}

export interface TablePlan {
  outline: Outline;
  titles: string[];
  channels: { column: number; mark: DecimalMark; scale: number }[];
  /** Columns that must stay free of numbers. */
  empty?: number[];
  /** A row needs this many cells. */
  fewestCells: number;
  /** The channels may end before the other columns do. */
  endsEarly?: boolean;
  /** Gives the same object for as long as nothing changes. */
  annotationOf?(cells: Cells, line: Line): Annotation;
  /** The sample that a row is, given the one that would follow on. */
  positionOf?(cells: Cells, line: Line, next: number): number;
}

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

const NO_ANNOTATION: Annotation = {};

class RowReader {
  private readonly cells: Cells;
  private values = new Float32Array(0);
  /** Offsets into `values`: what lies between them has not been handed on. */
  private start = 0;
  private end = 0;
  private next = 0;
  /** Rows left out since the last sample. */
  private missed = 0;
  private annotation = NO_ANNOTATION;
  private ready: Stretch[] = [];
  /** What would be a fault, should more samples follow. */
  private ended?: BadRow;
  footer?: number;
  readonly skipped = { rows: 0, first: '' };

  constructor(
    private readonly plan: TablePlan,
    private readonly reading: Reading,
  ) {
    this.cells = new Cells(plan.outline.separator);
  }

  read(lines: Line[]): Stretch[] {
    for (const line of lines) {
      if (line.number < this.plan.outline.firstLine) continue;
      // A lone "" is how pandas writes a missing value of a single column.
      if (this.cells.load(line.text).filled === 0 && !(line.text === '""' && this.plan.titles.length === 1)) continue;
      try {
        this.add(line);
      } catch (error) {
        if (!(error instanceof BadRow)) throw error;
        this.leaveOut(line, error);
      }
    }
    this.cut();
    return this.ready.splice(0);
  }

  private add(line: Line): void {
    const { cells, plan } = this;
    const { channels, titles } = plan;
    if (cells.count < plan.fewestCells || cells.filled > titles.length) {
      throw new BadRow(`Line ${line.number} has ${cells.filled} columns, but the table has ${titles.length}`);
    }
    if (this.end === this.values.length) {
      this.cut();
      this.values = new Float32Array(Math.ceil(STRETCH_VALUES / channels.length) * channels.length);
      [this.start, this.end] = [0, 0];
    }
    const { values, end } = this;
    for (let i = 0; i < channels.length; i++) {
      const { column, mark, scale } = channels[i];
      values[end + i] = cells.number(column, mark) * scale;
      if (!Number.isFinite(values[end + i])) throw badCell(titles, cells, line, column);
    }
    if (this.ended) refuse(`${this.ended.message}, but samples follow. Correct it.`);
    for (const column of plan.empty ?? []) {
      if (!isNumber(cells.text(column))) continue;
      refuse(`Column ${column + 1} is empty until line ${line.number}. Fill it, or set ${optionName('columns')}.`);
    }
    const annotation = plan.annotationOf?.(cells, line) ?? NO_ANNOTATION;
    const position = Math.max(plan.positionOf?.(cells, line, this.next) ?? 0, this.next + this.missed);
    if (annotation !== this.annotation || position !== this.next) this.cut();
    this.annotation = annotation;
    this.missed = 0;
    this.next = position + 1;
    this.end += channels.length;
  }

  private leaveOut(line: Line, fault: BadRow): void {
    const { cells, plan } = this;
    const texts = cells.texts();
    if (isComment(line.text, texts) || /^[-=|+\s]{3,}$/.test(line.text)) return;
    this.cut();
    if (line.text === plan.outline.header?.text) {
      // Files that were joined end to end.
      this.missed ||= 1;
    } else if (plan.endsEarly && plan.channels.every(({ column }) => !texts[column])) {
      this.ended ??= fault;
    } else if (line.open && cells.filled < plan.fewestCells && this.next > 0) {
      this.reading.notify(`Its last line, ${line.number}, is cut short and was left out.`);
    } else if (this.reading.options.missing === 'skip') {
      this.skipped.rows++;
      this.skipped.first ||= fault.message;
      this.missed++;
    } else if (
      texts.length < plan.fewestCells &&
      /^\p{L}{3}/u.test(cells.text(0)) &&
      !texts.some(isMissing) &&
      !texts.some(isNumber)
    ) {
      this.ended ??= fault;
      this.footer ??= line.number;
    } else {
      refuse(
        `${fault.message}. Correct it, set ${optionName('missing')} to skip such rows, or choose channels with ${optionName('columns')}.`,
      );
    }
  }

  private cut(): void {
    if (this.end === this.start) return;
    const values = this.values.subarray(this.start, this.end);
    this.ready.push({ ...this.annotation, values, firstSample: this.next - values.length / this.plan.channels.length });
    this.start = this.end;
  }
}

export async function* readRows(
  batches: AsyncIterable<Line[]>,
  plan: TablePlan,
  reading: Reading,
): AsyncGenerator<Stretch> {
  const reader = new RowReader(plan, reading);
  for await (const lines of batches) yield* reader.read(lines);
  if (reader.footer) reading.notify(`The text from line ${reader.footer} on was left out.`);
  const { rows, first } = reader.skipped;
  if (rows > 0) reading.notify(`Rows left out as gaps: ${rows}. The first: ${first}.`);
}
