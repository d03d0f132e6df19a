// The rate that a table's column of times gives, and a reader that finds the gaps in it.
import { bareName } from '../column-names';
import { GapFinder, NOTE_ON_GAPS } from '../gaps';
import type { Reading } from '../recording';
import { badCell } from './bad-rows';
import { Cells } from './cells';
import { type Clock, clockOf, clockSeconds, isClock, secondsPerUnit } from './clock';
import type { Columns } from './columns';
import type { Line } from './lines';
import { cellsOf, decimalMarks } from './marks';
import type { Outline } from './outline';
import type { TablePlan } from './plan';

const SECONDS_IN_DAY = 86_400;

export type Timing = Clock & Pick<TablePlan, 'positionOf'>;

export function timingOf(outline: Outline, columns: Columns, column: number, { options, notify }: Reading): Timing {
  const stamped = cellsOf(outline, column).some(isClock);
  const [mark] = decimalMarks(outline, [column], options, columns.channels);
  const timeIn = (cells: Cells): number => (stamped ? clockSeconds(cells.text(column)) : cells.number(column, mark));
  const splitter = new Cells(outline.separator);
  const times = outline.sampleLines.map(({ text }) => timeIn(splitter.load(text))).filter(Number.isFinite);
  const { name, unit } = columns.all[column];
  const unitSeconds = stamped
    ? 1
    : (secondsPerUnit(unit) ?? secondsPerUnit(bareName(name).replace(/^time(stamp)?(?=..)/, '')));
  const clock = clockOf(times, unitSeconds);
  if (times.length === 0) return clock;

  const seen = new WeakMap<Line, number>();
  const timeOf = (line?: Line): number => {
    if (line && !seen.has(line)) seen.set(line, timeIn(splitter.load(line.text)));
    return (line && seen.get(line)) ?? Number.NaN;
  };
  const gaps = new GapFinder(clock, stamped ? SECONDS_IN_DAY : Infinity);
  const titles = columns.all.map(({ title }) => title);
  const { counter = Infinity } = columns;
  let counted = Number.NaN;
  const positionOf: TablePlan['positionOf'] = (cells, line, next, ahead) => {
    const time = timeIn(cells);
    if (!Number.isFinite(time)) throw badCell(titles, cells, line, column, 'a time');
    const expected = counted + 1;
    counted = cells.number(counter, mark);
    const missing = gaps.missingBefore(time, (count) => timeOf(ahead(count)), counted === expected);
    if (missing > 0) notify(NOTE_ON_GAPS);
    return next + missing;
  };
  return { ...clock, positionOf };
}
