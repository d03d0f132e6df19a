// Reads the rows of a table into stretches, once it is known what the columns are.
import type { Annotation } from '../../signal/signal';
import { ROWS_AHEAD } from '../gaps';
import { STRETCH_VALUES } from '../limits';
import { optionName, type Reading, refuse, type Stretch } from '../recording';
import { adviceOn, BadRow, badCell } from './bad-rows';
import { Cells } from './cells';
import { isComment } from './line-kinds';
import type { Line } from './lines';
import { isMissing, isNumber } from './numbers';
import type { TablePlan } from './plan';
import { type Ahead, nextHeader, noteOnSecondTable } from './second-table';

/** Of very long lines, fewer are held for looking ahead. */
const CHARACTERS_AHEAD = 2 ** 22;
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
  private footer?: number;
  private readonly skipped = { rows: 0, first: '', advice: '' };
  private samples = 0;
  private lastSampleLine = 0;
  private lines: Line[] = [];
  private at = 0;
  private readonly ahead: Ahead = (count) => this.lines[this.at + count];
  /** The table is over, though the file may go on. */
  finished = false;

  constructor(
    private readonly plan: TablePlan,
    private readonly reading: Reading,
  ) {
    this.cells = new Cells(plan.outline.separator);
  }

  /** Reads the first `count` of the lines. The others show what is to come. */
  read(lines: Line[], count: number): Stretch[] {
    this.lines = lines;
    for (this.at = 0; this.at < count && !this.finished; this.at++) {
      const line = lines[this.at];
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

  /** Says what was left out. */
  conclude(): void {
    const { rows, first, advice } = this.skipped;
    if (this.footer) this.reading.notify(`The text from line ${this.footer} on was left out.`);
    if (rows === 0) return;
    const loss =
      rows > this.samples && !advice.includes(optionName('missing')) ? ` That is most of them. ${advice}` : '';
    this.reading.notify(`Rows left out as gaps: ${rows}. The first: ${first}.${loss}`);
  }

  private add(line: Line): void {
    const { cells, plan } = this;
    const { channels, titles } = plan;
    if (cells.count < plan.fewestCells || (cells.filled > titles.length && !plan.hasRemarks)) {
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
    const position = Math.max(plan.positionOf?.(cells, line, this.next, this.ahead) ?? 0, this.next + this.missed);
    if (annotation !== this.annotation || position !== this.next) this.cut();
    this.annotation = annotation;
    this.missed = 0;
    this.next = position + 1;
    this.end += channels.length;
    this.samples++;
    this.lastSampleLine = line.number;
  }

  private leaveOut(line: Line, fault: BadRow): void {
    const { cells, plan } = this;
    const texts = cells.texts();
    if (isComment(line.text, texts) || /^[-=|+\s]{3,}$/.test(line.text)) return;
    const hasNoChannel = plan.channels.every(({ column }) => !texts[column]);
    if (hasNoChannel && plan.sparse?.some((column) => isNumber(texts[column] ?? ''))) {
      this.reading.notify('Rows that hold only other sensors were passed over.');
      return;
    }
    this.cut();
    const other = plan.otherLine?.(texts, line);
    if (other === 'block' || line.text === plan.outline.header?.text) {
      // Blocks of one recording, or files that were joined end to end.
      this.missed ||= 1;
    } else if (other === 'end' || this.meetsSecondTable(line)) {
      this.finished = true;
    } else if (plan.endsEarly && hasNoChannel) {
      this.ended ??= fault;
    } else if (line.open && cells.filled < plan.fewestCells && this.next > 0) {
      this.reading.notify(`Its last line, ${line.number}, is cut short and was left out.`);
    } else if (this.reading.options.missing === 'skip') {
      this.skipped.rows++;
      this.skipped.first ||= fault.message;
      this.skipped.advice ||= adviceOn(plan, this.ahead);
      this.missed++;
    } else if (
      texts.length < plan.fewestCells &&
      /^\p{L}{3}/u.test(cells.text(0)) &&
      !texts.some(isMissing) &&
      !texts.some(isNumber)
    ) {
      this.ended ??= fault;
      this.footer ??= line.number;
    } else refuse(`${fault.message}. ${adviceOn(plan, this.ahead)}`);
  }

  private meetsSecondTable(line: Line): boolean {
    const { header, width, separator } = this.plan.outline;
    const soFar = { names: header?.cells, width, endsInBlank: line.number > this.lastSampleLine + 1 + this.missed };
    const next = this.samples > 0 ? nextHeader(this.ahead, separator, soFar) : undefined;
    if (next?.unsure && this.reading.options.missing !== 'skip') {
      refuse(
        `Line ${next.line.number} has no numbers. If it names the columns of a second table, split the file there. If not, delete it.`,
      );
    }
    if (!next || next.unsure) return false;
    this.reading.notify(noteOnSecondTable(next.line));
    return true;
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
  let held: Line[] = [];
  for await (const lines of batches) {
    held = held.concat(lines);
    let [ready, characters] = [held.length, 0];
    while (ready > 0 && held.length - ready < ROWS_AHEAD && characters < CHARACTERS_AHEAD) {
      characters += held[--ready].text.length;
    }
    yield* reader.read(held, ready);
    held = held.slice(ready);
    if (reader.finished) break;
  }
  yield* reader.read(held, held.length);
  reader.conclude();
}
