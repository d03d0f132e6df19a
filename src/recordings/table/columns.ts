// Says what each column of a plain table is: a channel, a label, a time, or something to leave out.
import { range } from '../../base/arrays';
import { findColumns } from '../channel-choice';
import { bareName, namedFor, namesARole, ROLES, type Role } from '../column-names';
import { OWN_NAME } from '../own-format';
import { listed, optionName, type Reading, refuse } from '../recording';
import { splitUnit, voltageUnit } from '../units';
import { clockSeconds, secondsPerUnit } from './clock';
import { cellsOf } from './marks';
import { evidentMark, isMissing, isNumber, parseNumber } from './numbers';
import type { Outline, Row } from './outline';

const INDEX_NAMES =
  /^(|unnamed0|i|n|no|nr|id|idx|index|row|line|count|counter|(sample|frame|packet)s?(index|idx|id|no|nr|num|number|count|counter)?)$/;
const CHANNEL_NAMES = /emg|^(ch|chan|channel|kanal|canal|electrode|sensor|e|c)?\d+$/;

/** A column of "12.5 mV" or "[12" is a channel to be refused, not a remark to be left out. */
const NEARLY_NUMBER = /^\W?[+-]?\d+([.,]\d+)?\s?\D{0,3}$/;

export interface Column {
  /** As the header has it, or empty. */
  title: string;
  name: string;
  unit?: string;
}

export interface Columns extends Partial<Record<Role, number>> {
  all: Column[];
  channels: number[];
  /** Left out for being empty so far. A number further down must not be lost. */
  empty: number[];
}

/** Between spaces, "EMG 1 (mV)" has fallen apart into three cells. */
function rejoined({ text, cells }: Row, width: number): string[] {
  const attempts = [/\s{2,}|\t/, /\s+(?![\s([])/, /\s+(?![\s([\d])/].map((gap) =>
    text
      .replace(/^\s*[#%]?/, '')
      .trim()
      .split(gap),
  );
  return attempts.find((titles) => titles.length === width) ?? cells;
}

function titlesOf({ header, width, rows, separator }: Outline): string[] {
  if (!header) return range(width).map(() => '');
  const spaced = separator === ' ';
  const titles = spaced && header.cells.length > width ? rejoined(header, width) : header.cells;
  // R leaves out the name of its first column, the row names.
  const countsRows = rows.every(({ cells }, index) => Number(cells[0]) === Number(rows[0].cells[0]) + index);
  if (titles.length === width - 1 && countsRows && rows.length > 1) return ['', ...titles];
  // Names past the last filled cell belong to empty columns, which spaces cannot show.
  const showsAll = !spaced || rows.some(({ cells }) => cells.length === titles.length);
  if (titles.length >= width && showsAll) return titles;
  return refuse(
    `Line ${header.number} names ${titles.length} columns, but the rows below have ${width}. Correct it, or set ${optionName('headerLine')} or ${optionName('separator')}.`,
  );
}

function numbersOf(cells: string[]): number[] {
  const mark = evidentMark(cells) ?? '.';
  return cells.map((cell) => parseNumber(cell, mark));
}

/** The share of steps that go up by about the usual step. A muscle's signal has few; a counter or a clock, nearly all. */
function steadiness(cells: string[]): number {
  const values = numbersOf(cells);
  const steps = values.slice(1).map((value, index) => value - values[index]);
  const usual = steps.toSorted((a, b) => a - b)[steps.length >> 1];
  return usual > 0 ? steps.filter((step) => Math.abs(step / usual - 1) < 0.3).length / steps.length : 0;
}

function neverFalls(cells: string[]): boolean {
  const values = numbersOf(cells);
  const rises = values.filter((value, index) => value > values[index - 1]).length;
  return rises > cells.length / 3 && values.every((value, index) => index === 0 || value >= values[index - 1]);
}

export function columnsOf(outline: Outline, { options, notify }: Reading): Columns {
  const all: Column[] = titlesOf(outline).map((title, index) => {
    const { name, unit } = splitUnit(title);
    return { title, name, unit: outline.units[index] || unit };
  });
  const cells = all.map((_, column) => cellsOf(outline, column));
  const shown = (column: number): string => all[column].title || `column ${column + 1}`;
  const titles = range(all.length).map(shown);
  const chosen = options.columns ? findColumns(titles, options.columns, 'columns') : undefined;
  const free = new Set(range(all.length).filter((column) => !chosen?.includes(column)));
  const take = (wanted: (column: number) => unknown): number[] => [...free].filter((c) => wanted(c) && free.delete(c));
  const mostly = (column: number, test: (cell: string) => boolean): boolean => {
    const filled = cells[column].filter(Boolean);
    return filled.length > 0 && filled.filter(test).length >= filled.length / 2;
  };
  const isNumeric = (column: number): boolean =>
    mostly(column, (cell) => isNumber(cell) || isMissing(cell) || NEARLY_NUMBER.test(cell));
  const isClock = (column: number): boolean => mostly(column, (cell) => !Number.isNaN(clockSeconds(cell)));
  const soundsLikeChannel = (column: number): boolean =>
    CHANNEL_NAMES.test(bareName(all[column].name)) || voltageUnit(all[column].unit) !== undefined;

  const roles: Partial<Record<Role, number>> = {};
  const isOpen = (role: Role): boolean => !options[`${role}Column`] && roles[role] === undefined;
  for (const role of ROLES) {
    const wanted = options[`${role}Column`];
    if (wanted && wanted !== 'none') roles[role] = findColumns(titles, wanted, `${role}Column`)[0];
    free.delete(roles[role] ?? -1);
  }
  const names = all.map(({ name }) => name);
  for (const role of ROLES.filter(isOpen)) {
    roles[role] = namedFor(role, names).find((column) => cells[column].length > 0 && free.delete(column));
  }
  take((column) => bareName(names[column]) === OWN_NAME);
  const spare = take((column) => namesARole(names[column]));
  const times = take((column) => isClock(column) || secondsPerUnit(all[column].unit));
  if (isOpen('time')) roles.time = times[0];
  take((column) => INDEX_NAMES.test(bareName(names[column])) && outline.header && steadiness(cells[column]) > 0.7);

  // A first column that only ever rises, beside others that don't, is a counter or a clock whatever its name.
  const others = [...free].filter((column) => column > 0 && isNumeric(column));
  const rises =
    outline.rows.length >= 16 ? neverFalls(cells[0]) : outline.rows.length > 2 && steadiness(cells[0]) === 1;
  const alone =
    others.some((column) => !neverFalls(cells[column])) && !others.slice(1, 2).some((c) => neverFalls(cells[c]));
  if (!chosen && free.has(0) && !soundsLikeChannel(0) && rises && alone) {
    free.delete(0);
    if (isOpen('time')) roles.time = 0;
    notify(
      `${shown(0)} only rises, so it is read as a time or an index. If it is a channel, set ${optionName('columns')}.`,
    );
  }

  const empty = take((column) => !cells[column].some(Boolean) && (chosen || !soundsLikeChannel(column)));
  const texts = take((column) => !isNumeric(column) && !soundsLikeChannel(column));
  if (!outline.header && texts.length === 1 && isOpen('label')) {
    roles.label = texts.pop();
    notify(`Its one column of text is read as the label. If it is not, set ${optionName('labelColumn')} to none.`);
  }
  const inVolts = [...free].some((column) => voltageUnit(all[column].unit));
  const otherUnits = take(
    (column) => inVolts && all[column].unit && !voltageUnit(all[column].unit) && !soundsLikeChannel(column),
  );
  const left = [...spare, ...texts, ...otherUnits];
  if (left.length > 0 && !chosen) {
    notify(
      `Left out ${listed(left.map(shown))}. To use them, set ${optionName('labelColumn')} or ${optionName('columns')}.`,
    );
  }
  return { all, ...roles, channels: chosen ?? [...free], empty: chosen ? [] : empty };
}
