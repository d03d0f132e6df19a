// A plain table: a row a sample, with or without a header.
import type { Annotation } from '../../signal/signal';
import { bareName } from '../column-names';
import { optionName, type Recording, refuse } from '../recording';
import { restJoinsNeighbour } from '../spans';
import { commonUnit, voltageUnit } from '../units';
import { Cells } from './cells';
import { type Clock, clockOf, clockSeconds, isClock, secondsPerUnit } from './clock';
import { type Columns, columnsOf } from './columns';
import type { Line } from './lines';
import { cellsOf, decimalMarks } from './marks';
import { Names } from './names';
import { parseNumber } from './numbers';
import { type Outline, outlineOf, statedRate } from './outline';
import { badCell, readRows, type TablePlan } from './rows';
import type { TextFile } from './text';

const SECONDS_IN_DAY = 86_400;
const MAX_CLOCKS = 3;
const MOST_USUAL_CHANNELS = 256;
/** Fewer are more likely notes with a number in them. */
const FEWEST_LIKELY_ROWS = 10;

export interface Table extends TextFile {
  outline: Outline;
}

export const tableIn = (file: TextFile): Table => ({ ...file, outline: outlineOf(file.first, file) });

const titlesIn = ({ all }: Columns): string[] => all.map(({ title }) => title);

export function repetitionIn(titles: string[], cells: Cells, line: Line, column: number): number | undefined {
  const text = cells.text(column);
  if (text === '') return undefined;
  const count = parseNumber(text.replace(/^\p{L}+[\s_-]*(?=\d+$)/u, ''), text.includes(',') ? ',' : '.');
  if (Number.isInteger(count) && count >= 0 && count < 2 ** 31) return count;
  throw badCell(titles, cells, line, column, `a repetition number; ${optionName('repetitionColumn')} can be none`);
}

function annotationReader(columns: Columns, { outline, notify }: Table): TablePlan['annotationOf'] {
  const { label = Infinity, repetition = Infinity, subject = Infinity } = columns;
  const [labels, subjects] = [label, subject].map((column) => new Names(cellsOf(outline, column), notify));
  let texts = ['', '', ''];
  let annotation: Annotation = {};
  return (cells, line) => {
    if (cells.exact(label) === texts[0] && cells.exact(repetition) === texts[1] && cells.exact(subject) === texts[2]) {
      return annotation;
    }
    annotation = {
      label: labels.read(cells.text(label), line),
      repetition: repetitionIn(titlesIn(columns), cells, line, repetition),
      subject: subjects.read(cells.text(subject), line),
    };
    texts = [label, repetition, subject].map((column) => cells.exact(column));
    return annotation;
  };
}

/** The rate by the time column, and a reader that finds the gaps in it. */
function timing(columns: Columns, column: number, file: Table): Clock & Pick<TablePlan, 'positionOf'> {
  const { outline } = file;
  const stamped = cellsOf(outline, column).some(isClock);
  const [mark] = decimalMarks(outline, [column], file.options, columns.channels);
  const timeIn = (cells: Cells): number => (stamped ? clockSeconds(cells.text(column)) : cells.number(column, mark));
  const splitter = new Cells(outline.separator);
  const rows = file.first.filter(({ number }) => number >= outline.firstLine);
  const times = rows.map(({ text }) => timeIn(splitter.load(text))).filter(Number.isFinite);
  const { name, unit } = columns.all[column];
  const unitSeconds = stamped
    ? 1
    : (secondsPerUnit(unit) ?? secondsPerUnit(bareName(name).replace(/^time(stamp)?(?=..)/, '')));
  const clock = clockOf(times, unitSeconds);
  if (times.length === 0) return clock;

  let previous = Number.NaN;
  // Times with a fixed number of digits get coarser as they grow: they repeat, and then take a long step.
  let [repeats, longestStep] = [0, clock.longestStep];
  const positionOf: TablePlan['positionOf'] = (cells, line, next) => {
    const time = timeIn(cells);
    if (!Number.isFinite(time)) throw badCell(titlesIn(columns), cells, line, column, 'a time');
    let step = time - previous;
    if (stamped && step < -SECONDS_IN_DAY / 2) step += SECONDS_IN_DAY;
    previous = time;
    repeats = step === 0 ? repeats + 1 : 0;
    if (repeats > 0) longestStep = Math.max(longestStep, 2.5 * (repeats + 1) * clock.period);
    // Uneven times of unknown unit are too little to go by.
    if (clock.jittered && !clock.sampleRate) return next;
    if (!(step > longestStep || step < (clock.jittered ? -clock.longestStep : 0))) return next;
    file.notify('Its times jump in places. Filters and windows start afresh after each jump.');
    return next + Math.min(2 ** 31, Math.max(1, Math.round(step / clock.period) - 1));
  };
  return { ...clock, positionOf };
}

/** `known` is what need not be worked out. */
export function tableRecording(
  file: Table,
  columns: Columns = columnsOf(file.outline, file),
  known: Partial<TablePlan> = {},
): Recording {
  const { outline, options } = file;
  const { all, channels, label, repetition, subject, times } = columns;
  if (channels.length === 0) refuse(`None of its columns is a channel. Set ${optionName('columns')}.`);
  const marks = decimalMarks(outline, channels, options, times);
  const unitLine = outline.preamble
    .map(({ text }) => /^\W*units?["\s:=,;]+([^\s,;"]+)/i.exec(text)?.[1])
    .find(voltageUnit);
  const { unit, scales } = commonUnit(channels.map((column) => all[column].unit ?? unitLine));
  const stated = statedRate(outline.preamble);
  const clocks = known.positionOf ? [] : times.slice(0, MAX_CLOCKS).map((column) => timing(columns, column, file));
  const clock = clocks.find(({ sampleRate }) => sampleRate) ?? clocks.at(0);
  if (clock?.sampleRate && clock.jittered && !stated && !options.sampleRate) {
    file.notify(
      `Its times are uneven; they give about ${clock.sampleRate} Hz. To correct that, set ${optionName('sampleRate')}.`,
    );
  }
  if (channels.length > MOST_USUAL_CHANNELS)
    file.notify('Its many columns are read as channels. Each row must be a sample.');
  const plan: TablePlan = {
    outline,
    titles: titlesIn(columns),
    channels: channels.map((column, index) => ({ column, mark: marks[index], scale: scales[index] })),
    empty: columns.empty,
    // Spaces cannot show an empty cell at the end of a row.
    fewestCells:
      1 + Math.max(...channels, ...(outline.separator === ' ' ? [] : [label ?? 0, repetition ?? 0, subject ?? 0])),
    annotationOf: annotationReader(columns, file),
    positionOf: clock?.positionOf,
    ...known,
  };
  const fromNinaPro = label !== undefined && bareName(all[label].name) === 'restimulus';
  return {
    format: 'table',
    channelNames: channels.map(
      (column) => (voltageUnit(all[column].unit) ? all[column].name : all[column].title) || `ch${column + 1}`,
    ),
    sampleRate: stated ?? clock?.sampleRate,
    rateInferred: !stated,
    doubtful: outline.rows.length < FEWEST_LIKELY_ROWS,
    unit,
    stretches: () => {
      const stretches = readRows(file.lines(), plan, file);
      return fromNinaPro ? restJoinsNeighbour(stretches) : stretches;
    },
  };
}

export const plainTable = (file: TextFile): Recording => tableRecording(tableIn(file));
