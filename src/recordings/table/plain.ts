// A plain table: a row a sample, with or without a header.
import type { Annotation } from '../../signal/signal';
import { bareName } from '../column-names';
import { optionName, type Recording, refuse } from '../recording';
import { restJoinsNeighbour } from '../spans';
import { commonUnit, voltageUnit } from '../units';
import { badCell } from './bad-rows';
import type { Cells } from './cells';
import { type Columns, columnsOf } from './columns';
import { statedRate, statedUnit } from './line-kinds';
import type { Line } from './lines';
import { cellsOf, decimalMarks } from './marks';
import { Names } from './names';
import { parseNumber } from './numbers';
import { type Outline, outlineOf } from './outline';
import type { TablePlan } from './plan';
import { readRows } from './rows';
import type { TextFile } from './text';
import { timingOf } from './timing';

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
  const unitLine = statedUnit(outline.preamble);
  const { unit, scales } = commonUnit(channels.map((column) => all[column].unit ?? unitLine));
  const stated = statedRate(outline.preamble);
  const clocks = known.positionOf
    ? []
    : times.slice(0, MAX_CLOCKS).map((column) => timingOf(outline, columns, column, file));
  const clock = clocks.find(({ sampleRate }) => sampleRate) ?? clocks.at(0);
  if (clock?.sampleRate && (clock.jittered || clock.jumpsOften) && !stated && !options.sampleRate) {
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
    sparse: columns.sparse,
    // Spaces cannot show an empty cell at the end of a row.
    fewestCells:
      1 + Math.max(...channels, ...(outline.separator === ' ' ? [] : [label ?? 0, repetition ?? 0, subject ?? 0])),
    annotationOf: annotationReader(columns, file),
    positionOf: clock?.positionOf,
    ...known,
  };
  const names = all.map(({ title }, column) => title || `column ${column + 1}`);
  file.choose?.({ names, channels, label, mayHoldLabels: true, numbers: columns.numbers });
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
