// Guesses about one column of a table, from its name and its first cells. Each has an example.
import { bareName } from '../column-names';
import { isCalledEmg } from '../other-sensors';
import { neverFalls, oftenFalls, onlyRises, steadiness } from '../trends';
import { splitUnit, voltageUnit } from '../units';
import { cellsOf } from './marks';
import { evidentMark, isMissing, isNumber, parseNumber } from './numbers';
import type { Outline } from './outline';
import { titlesOf } from './titles';

const INDEX_NAMES =
  /^(|unnamed0|i|n|no|nr|id|idx|index|row|line|count|counter|(sample|frame|packet)s?(index|idx|id|no|nr|num|number|count|counter)?)$/;
const COUNTER_NAMES =
  /^(counter|cnt|n?seq(uence)?(no|num|number)?|((sub)?frame|packet|package|pkt|sample(?=..))s?(index|idx|id|no|nr|num|number|count|counter)?)$/;
const CHANNEL_NAMES = /^(ch|chan|channel|kanal|canal|electrode|sensor|e|c)?\d+$/;
const NEARLY_NUMBER = /^\W?[+-]?\d+([.,]\d+)?\s?\D{0,3}$/;

export interface Column {
  /** As the header has it, or empty. */
  title: string;
  name: string;
  unit?: string;
  cells: string[];
  /** NaN where a cell has no number. */
  values: number[];
}

/** `Biceps (L)`, or `Biceps (G)` beside `Biceps (D)`: the side of the body is no unit. */
function endsInSide(title: string, titles: string[]): boolean {
  if (/[([]G[)\]]$/.test(title)) return titles.some((other) => /[([]D[)\]]$/.test(other));
  return /[([](l|r|d|lt|rt|left|right|li|re|links|rechts|gauche|droite?)[)\]]$/i.test(title);
}

export function describeColumns(outline: Outline): Column[] {
  const titles = titlesOf(outline);
  return titles.map((title, index) => {
    const { name, unit } = endsInSide(title, titles) ? { name: title, unit: undefined } : splitUnit(title);
    const cells = cellsOf(outline, index);
    const mark = evidentMark(cells) ?? '.';
    return {
      title,
      name,
      unit: outline.units[index] || unit,
      cells,
      values: cells.map((cell) => parseNumber(cell, mark)),
    };
  });
}

export function mostly({ cells }: Column, test: (cell: string) => boolean): boolean {
  const filled = cells.filter(Boolean);
  return filled.length > 0 && filled.filter(test).length >= filled.length / 2;
}

/** `-12.5`; but also `12.5 mV` or `[12`, which is a channel to be refused, not a remark to be left out. */
export function isNumeric(column: Column): boolean {
  return mostly(column, (cell) => isNumber(cell) || isMissing(cell) || NEARLY_NUMBER.test(cell));
}

/** `EMG 3`, `ch3` or `Flexor (mV)` */
export function soundsLikeChannel({ name, unit }: Column): boolean {
  return isCalledEmg(name) || CHANNEL_NAMES.test(bareName(name)) || voltageUnit(unit) !== undefined;
}

/** `Time`, or `T` and `Flexor (S)` unless they go up and down. */
export function mayBeTime({ name, values }: Column): boolean {
  return /time/i.test(name) || !oftenFalls(values);
}

/** `lsl_time` or `Timestamp2`, over values that go up. */
export function isFurtherTime({ name, values }: Column): boolean {
  return (
    /time|stamp/i.test(name) && values.length >= 16 && !oftenFalls(values) && values[values.length - 1] > values[0]
  );
}

/** `Packet` or `nSeq`, as a device counts. */
export const namesCounter = ({ name }: Column): boolean => COUNTER_NAMES.test(bareName(name));

const namesIndex = ({ name }: Column): boolean => INDEX_NAMES.test(bareName(name));

/** `index` over 0, 1, 2, but not over the signal of an index finger. */
export function isIndex(column: Column): boolean {
  return namesIndex(column) && (steadiness(column.values) > 0.7 || onlyRises(column.values));
}

/** `Sub Frame` over 0, 1, 0, 1, or `No` over 1, 1, 1, 2. */
export function isCounter(column: Column): boolean {
  return (
    column.values.every(Number.isInteger) && (namesCounter(column) || (namesIndex(column) && neverFalls(column.values)))
  );
}

/** A column at a slower rate: it ends early, or has a number in only some of the rows. */
export function isSparse({ values }: Column): boolean {
  const filled = values.filter(Number.isFinite).length;
  return values.length >= 20 && filled < 0.6 * values.length;
}
