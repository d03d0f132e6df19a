// A table whose layout is known from the program that exported it, so that nothing has to be guessed.
import { chooseSignals, findColumns, noteUnlikeSignal, type SignalDescription } from '../channel-choice';
import { NotARecording, type Recording } from '../recording';
import { Cells, SEPARATORS } from './cells';
import { columnsOf } from './columns';
import { isBlank, isValue } from './line-kinds';
import type { Line } from './lines';
import { firstRows, type Outline, outlineOf } from './outline';
import { tableRecording } from './plain';
import type { TablePlan } from './plan';
import type { TextFile } from './text';

/** One for each column of the file, so that their numbers are those that the user sees. */
export interface ExportedColumn extends SignalDescription {
  /** As the header has it, where `name` says more. */
  title?: string;
  /** A time that shows gaps. */
  isTime?: boolean;
}

export interface Export extends Pick<TablePlan, 'endsEarly' | 'hasRemarks' | 'otherLine'> {
  format: string;
  separator: string;
  columns: ExportedColumn[];
  /** The number of the last line above the samples. */
  lastHeadingLine: number;
}

/** The file's first lines, unless the user has said where the header is and so asks for a plain table. */
export function headingOf({ first, options }: TextFile, lines = 200): Line[] {
  return options.headerLine === undefined ? first.slice(0, lines).filter((line) => !isBlank(line)) : [];
}

/** The commonest in a line of names. Commas count half, as they may also mark decimals. */
export function separatorIn({ text }: Line): string {
  const unquoted = text.replace(/"[^"]*"/g, '');
  const { tab, semicolon, bar, comma, space } = SEPARATORS;
  const weight = (separator: string): number => (unquoted.split(separator).length - 1) / (separator === comma ? 2 : 1);
  const [commonest] = [tab, semicolon, bar, comma].sort((a, b) => weight(b) - weight(a));
  return weight(commonest) > 0 ? commonest : space;
}

export const cellsIn = (line: Line | undefined, separator: string): string[] =>
  new Cells(separator).load(line?.text ?? '').texts();

/** A device's name stands above the first of its columns only. */
export function spreadRight(cells: string[], width: number): string[] {
  let latest = '';
  return Array.from({ length: width }, (_, column) => {
    latest = cells[column] || latest;
    return latest;
  });
}

export const numberIn = (text: string | undefined): number => Number.parseFloat(text?.replace(',', '.') ?? '');

function outlineFor(file: TextFile, { separator, columns, lastHeadingLine }: Export): Outline {
  const below = file.first.filter((line) => line.number > lastHeadingLine && !isBlank(line));
  const candidates = firstRows(below, separator);
  const end = candidates.findIndex(({ cells }, index) => index > 0 && !cells.some(isValue));
  const rows = end < 0 ? candidates : candidates.slice(0, end);
  if (rows.length === 0) throw new NotARecording('It has a header, but no samples. Export it again.');
  const cells = columns.map(({ title, name }) => title ?? name);
  return {
    separator,
    preamble: [],
    header: { cells, text: cells.join(separator), number: lastHeadingLine },
    units: columns.map(({ unit }) => unit ?? ''),
    rows,
    sampleLines: end < 0 ? below : rows,
    width: columns.length,
    firstLine: rows[0].number,
  };
}

/** What the file's channels would be if its header were not understood. */
function plainColumnsOf(file: TextFile): number[] | undefined {
  const quiet = { options: file.options, notify: () => undefined };
  try {
    return columnsOf(outlineOf(file.first, quiet), quiet).numbers;
  } catch {
    return undefined;
  }
}

export function exportedTable(file: TextFile, exported: Export): Recording {
  const { format, columns, endsEarly, hasRemarks, otherLine } = exported;
  const { options } = file;
  const outline = outlineFor(file, exported);
  const [names, titles] = [columns.map(({ name }) => name), outline.header?.cells ?? []];
  // The sorter knows only titles, and is given numbers.
  const numbered = (option: 'columns' | 'labelColumn'): string | undefined => {
    const list = options[option];
    return list && list !== 'none' ? String(findColumns(names, list, option, titles).map((index) => index + 1)) : list;
  };
  const given = { ...options, columns: numbered('columns'), labelColumn: numbered('labelColumn') };
  const sorted = columnsOf(outline, { options: given, notify: () => undefined });
  // An analog input may well be called "Stimulus".
  for (const role of ['label', 'repetition', 'subject'] as const) {
    const isAnalog = sorted.all[sorted[role] ?? -1]?.values.some((value) => Math.abs(value % 1) > 0);
    if (isAnalog && !options[`${role}Column`]) sorted[role] = undefined;
  }
  const marks = [sorted.label, sorted.repetition, sorted.subject];
  const signals = columns.map((column, index) => ({
    ...column,
    used: column.used || column.isTime || marks.includes(index),
  }));
  const channels = chooseSignals(signals, { ...file, options: given, choose: undefined });
  const times = options.timeColumn ? sorted.times : columns.flatMap(({ isTime }, index) => (isTime ? [index] : []));
  if (!options.columns) {
    noteUnlikeSignal(
      channels.map((index) => names[index]),
      channels.map((index) => sorted.all[index].values),
      file,
    );
  }
  const { sampleRate } = columns[channels[0]];
  const recording = tableRecording(
    { ...file, outline, options: { ...options, sampleRate: sampleRate ?? options.sampleRate } },
    { ...sorted, channels, times, empty: [], sparse: [] },
    { endsEarly, hasRemarks, otherLine },
  );
  file.choose?.({ names, channels, label: sorted.label, mayHoldLabels: true, numbers: plainColumnsOf(file) });
  return {
    ...recording,
    format,
    channelNames: channels.map((index) => names[index]),
    ...(sampleRate !== undefined && { sampleRate, rateInferred: false }),
  };
}
