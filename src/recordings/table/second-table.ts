// Finds where a file goes on with another table, and chooses among the tables in its first lines.

import { namesARole } from '../column-names';
import { FEWEST_LIKELY_SAMPLES } from '../limits';
import { isCalledEmg, namesOtherSensor } from '../other-sensors';
import { optionName, type Reading } from '../recording';
import { splitUnit } from '../units';
import { Cells } from './cells';
import { isComment, isValue } from './line-kinds';
import type { Line } from './lines';
import { isMissing } from './numbers';

/** A title, a rate, names and units may stand above the samples of a table. */
const MOST_HEADING_LINES = 8;
/** Fewer rows of numbers are facts about the recording. */
const FEWEST_ROWS = 10;

/** The line that stands `count` below the one at hand. */
export type Ahead = (count: number) => Line | undefined;

export interface TableSoFar {
  /** The cells of its header. */
  names?: string[];
  width: number;
  /** Whether the line above the one at hand is empty. */
  endsInBlank: boolean;
}

/** `ax,ay,az`, but not `ERR,ERR`. */
function areNames(cells: string[]): boolean {
  const filled = cells.filter(Boolean);
  return new Set(filled).size > Math.max(filled.length / 4, Number(filled.length > 1));
}

/**
 * `ax,ay,az` above `7,-13,-2`, under a table of `emg1,emg2`. Gives the line with the new names.
 * It is `unsure` where a message from the device, such as `lead off,check cable`, would look the same.
 */
export function nextHeader(
  ahead: Ahead,
  separator: string,
  table: TableSoFar,
): { line: Line; unsure: boolean } | undefined {
  const splitter = new Cells(separator);
  const cellsAt = (count: number): string[] => splitter.load(ahead(count)?.text ?? '').texts();
  let heading: { line: Line; count: number; width: number } | undefined;
  for (let count = 0, line = ahead(0); line && count <= MOST_HEADING_LINES; line = ahead(++count)) {
    const cells = cellsAt(count);
    // The same header again is that of a file joined to the first.
    if (String(cells) === String(table.names)) break;
    if (cells.length === 0 || isComment(line.text, cells)) continue;
    if (!cells.some((cell) => isValue(cell) || isMissing(cell))) {
      if (areNames(cells) && cells.length > (heading?.width ?? 0)) heading = { line, count, width: cells.length };
    } else if (
      cells.length === heading?.width &&
      (cells.length > 1 || (cellsAt(count + 1).some(isValue) && cellsAt(count + 1).length === 1))
    ) {
      const isAlike = cells.length === table.width;
      const signs = [table.names, table.width > 1, table.endsInBlank].filter(Boolean).length;
      if (isAlike && signs < 2) break;
      return { line: heading.line, unsure: isAlike && !table.endsInBlank && heading.count === 0 };
    } else if (count === 0 || cells.length > 1) break;
  }
  return undefined;
}

export function noteOnSecondTable(header: Line): string {
  return `A second table, with its names in line ${header.number}, was left out. To read that one, set ${optionName('headerLine')} to ${header.number}.`;
}

interface FoundTable {
  /** Positions in the lines. */
  from: number;
  to: number;
  rows: number;
  names?: string[];
}

function tablesIn(lines: Line[], separator: string): FoundTable[] {
  const splitter = new Cells(separator);
  const tables: FoundTable[] = [{ from: 0, to: lines.length, rows: 0 }];
  let lastSample = '';
  lines.forEach(({ text, number }, index) => {
    let table = tables[tables.length - 1];
    // Most lines start with a number, and need no splitting.
    if (/^-?\d[\d.]*([\s,;|]|$)/.test(text) || splitter.load(text).texts().some(isValue)) {
      table.rows++;
      lastSample = text;
      return;
    }
    const width = splitter.load(lastSample).filled;
    splitter.load(text);
    const endsInBlank = number > (lines[index - 1]?.number ?? number) + 1;
    const soFar = { names: table.names, width, endsInBlank };
    if (table.rows >= FEWEST_ROWS && nextHeader((count) => lines[index + count], separator, soFar)?.unsure === false) {
      table.to = index;
      table = { from: index, to: lines.length, rows: 0 };
      tables.push(table);
    }
    if (table.rows < FEWEST_ROWS && splitter.filled >= (table.names?.length ?? 0) + Number(table.rows > 0)) {
      table.names = table.rows === 0 && splitter.filled === table.names?.length ? table.names : splitter.texts();
    }
  });
  return tables;
}

/** `time,ax,ay,az` */
function holdsOtherSensors({ names = [] }: FoundTable): boolean {
  const signals = names.filter((name) => !namesARole(splitUnit(name).name));
  return signals.length > 0 && signals.every((name) => namesOtherSensor(splitUnit(name).name));
}

/** The first that has names with "EMG", or may be a recording of it; or else the longest. None of `lines` is blank. */
export function linesOfMainTable(lines: Line[], separator: string, { options, notify }: Reading): Line[] {
  const tables = tablesIn(lines, separator);
  const longest = tables.reduce((best, table) => (table.rows > best.rows ? table : best));
  const main =
    (options.headerLine ? tables[0] : undefined) ??
    tables.find(({ names }) => names?.some(isCalledEmg)) ??
    tables.find((table) => table.rows >= FEWEST_LIKELY_SAMPLES && !holdsOtherSensors(table)) ??
    tables.find(({ rows }) => rows >= FEWEST_LIKELY_SAMPLES) ??
    longest;
  if (main.from === 0) return lines.slice(0, main.to);
  notify(
    `Another table, above line ${lines[main.from].number}, was left out. To read that one, set ${optionName('headerLine')}.`,
  );
  return lines.slice(main.from, main.to);
}
