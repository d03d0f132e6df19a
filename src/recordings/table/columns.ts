// Says what each column of a plain table is: a channel, a label, a time, or something to leave out.
import { range } from '../../base/arrays';
import { findColumns } from '../channel-choice';
import { bareName, foreignRoleOf, mayNameLabel, namedFor, ROLES, type Role } from '../column-names';
import { mayNameState, namesOtherSensor } from '../other-sensors';
import { OWN_NAME } from '../own-format';
import { optionName, type Reading } from '../recording';
import { clocksAmong, countsSamples, holdsStates, keepsTime, looksLikeClasses, onlyRises } from '../trends';
import { voltageUnit } from '../units';
import { DATE, isClock, secondsPerUnit } from './clock';
import {
  type Column,
  describeColumns,
  isCounter,
  isFurtherTime,
  isIndex,
  isNumeric,
  isSparse,
  mayBeTime,
  mostly,
  namesCounter,
  soundsLikeChannel,
} from './column-guesses';
import { noteOnColumns } from './column-notes';
import type { Outline } from './outline';

export interface Columns extends Partial<Record<Exclude<Role, 'time'>, number>> {
  all: Column[];
  /** Any of these may give the rate; the likeliest is first. */
  times: number[];
  /** The device's count of samples. */
  counter?: number;
  channels: number[];
  /** The channels, with the columns of numbers that turned out to be no EMG. */
  numbers: number[];
  /** Other sensors with numbers in some rows only. They may have rows of their own. */
  sparse: number[];
  /** Left out for being empty so far. A number further down must not be lost. */
  empty: number[];
}

type Guess = (column: Column, index: number) => unknown;

/** Sorts the columns step by step. What no step takes is a channel. */
class ColumnSorter {
  private readonly all: Column[];
  private readonly chosen?: number[];
  private readonly free: Set<number>;
  private readonly roles: Partial<Record<Role, number>> = {};
  private readonly left: number[] = [];

  constructor(
    private readonly outline: Outline,
    private readonly reading: Reading,
  ) {
    this.all = describeColumns(outline);
    this.chosen = reading.options.columns ? this.find('columns') : undefined;
    this.free = new Set(range(this.all.length).filter((column) => !this.chosen?.includes(column)));
  }

  sort(): Columns {
    const { all, chosen, reading } = this;
    for (const role of ROLES) this.takeChosen(role);
    this.take(({ name }) => bareName(name) === OWN_NAME);
    for (const role of ['label', 'repetition', 'subject'] as const) this.takeNamed(role);
    const times = this.takeTimes();
    const empty = this.take((column) => !column.cells.some(Boolean) && !soundsLikeChannel(column));
    this.takeTexts();
    const inVolts = this.some(({ unit }) => voltageUnit(unit));
    this.left.push(...this.take((column) => inVolts && column.unit && !soundsLikeChannel(column)));

    const numbers = [...this.free];
    this.takeRolesByOtherNames();
    if (!chosen) {
      this.leaveOut(({ name, unit }) => namesOtherSensor(name, unit));
      times.push(...this.takeClocks());
      this.takeSlowColumns();
    }

    const { time, ...roles } = this.roles;
    const chosenTime = time === undefined ? [] : [time];
    const counter = all.findIndex((column) => namesCounter(column) && countsSamples(column.values));
    const found = {
      all,
      ...roles,
      times: reading.options.timeColumn ? chosenTime : times,
      ...(counter >= 0 && { counter }),
    };
    if (chosen) return { ...found, channels: chosen, numbers: chosen, sparse: [], empty: [] };
    noteOnColumns(all, this.left, [...this.free], this.isOpen('label'), reading);
    const sparse = this.left.filter((index) => isSparse(all[index]));
    return { ...found, channels: [...this.free], numbers, sparse, empty };
  }

  private takeChosen(role: Role): void {
    const wanted = this.reading.options[`${role}Column`];
    if (!wanted || wanted === 'none') return;
    [this.roles[role]] = this.find(`${role}Column`);
    this.take((_, index) => index === this.roles[role]);
  }

  private takeNamed(role: Role): void {
    const named = this.named(role).filter((column) => this.free.delete(column));
    if (this.isOpen(role)) this.roles[role] = named.shift();
    this.left.push(...named);
  }

  /** Also takes counters, which it does not return. */
  private takeTimes(): number[] {
    const { all } = this;
    const times = [
      ...this.named('time').filter((index) => mayBeTime(all[index]) && this.free.delete(index)),
      ...this.take((column) => mostly(column, isClock) || (secondsPerUnit(column.unit) && mayBeTime(column))),
    ];
    if (this.outline.header) this.left.push(...this.take(isIndex).filter((index) => all[index].title));

    // Leading columns that only ever rise, beside others that don't, are counters or clocks whatever their names.
    const numeric = [...this.free].filter((index) => isNumeric(all[index]));
    const rising = numeric.filter((index) => onlyRises(all[index].values));
    const leading = rising.filter((index, at) => index === numeric[at] && index < 2 && !soundsLikeChannel(all[index]));
    if (this.chosen || leading.length < rising.length || rising.length === numeric.length) return times;
    return [...times, ...this.takeAsClocks(rising)];
  }

  private takeTexts(): void {
    const texts = this.take((column) => !isNumeric(column) && !soundsLikeChannel(column));
    const words = texts.filter((index) => !mostly(this.all[index], (cell) => DATE.test(cell)));
    if (!this.outline.header && words.length === 1 && this.isOpen('label')) {
      [this.roles.label] = words;
      const fix = `If it is not, set ${optionName('labelColumn')} to none`;
      this.reading.notify(`Its one column of text is read as the label. ${fix}.`);
    } else this.left.push(...words);
  }

  /** `classe` or `Wiederholung` over whole numbers or words; `movement` only where it stays the same for long. */
  private takeRolesByOtherNames(): void {
    for (const index of [...this.free, ...this.left]) {
      const column = this.all[index];
      const isText = !isNumeric(column);
      const mayBeLabel = mayNameLabel(column.name) && (isText || looksLikeClasses(column.values));
      const role = foreignRoleOf(column.name) ?? (mayBeLabel ? 'label' : undefined);
      const isCategory = isText || column.values.every((value) => Number.isNaN(value) || Number.isInteger(value));
      if (!role || !isCategory || (this.free.has(index) && this.free.size === 1 && !this.chosen)) continue;
      if (this.free.delete(index)) this.left.push(index);
      if (!this.isOpen(role) || (isText && role === 'repetition')) continue;
      [this.roles[role]] = this.left.splice(this.left.indexOf(index), 1);
      const fix = `If it is not, set ${optionName(`${role}Column`)} to none`;
      this.reading.notify(`Its column ${column.title} is read as the ${role}. ${fix}.`);
    }
  }

  /** Counters that wrap, and times after the first. With no header, they stand at either end of the row. */
  private takeClocks(): number[] {
    const { all, outline } = this;
    if (outline.header) this.leaveOut((column) => column.title && isCounter(column));
    const named = this.takeAsClocks([...this.free].filter((index) => isFurtherTime(all[index])));
    const free = [...this.free];
    const clocks = clocksAmong(free.map((index) => all[index].values))
      .map((position) => free[position])
      .filter((index) => !soundsLikeChannel(all[index]) || /count|seq|sample|packet/i.test(all[index].name))
      .filter((index) => outline.header || index < 3 || index >= all.length - 3);
    return [...named, ...this.takeAsClocks(clocks).filter((index) => keepsTime(all[index].values))];
  }

  private takeAsClocks(columns: number[]): number[] {
    for (const index of this.take((_, at) => columns.includes(at))) {
      const fix = `If it is a channel, set ${optionName('columns')}`;
      this.reading.notify(`Its ${this.shown(index)} counts up, so it is read as a time or an index. ${fix}.`);
    }
    return columns;
  }

  /** A flat `ch3` stays: it is a dead electrode, and the next file will have signal there. */
  private takeSlowColumns(): void {
    this.leaveOut((column) => isSparse(column) && !soundsLikeChannel(column));
    const besideChannels = this.some((column) => soundsLikeChannel(column) && !holdsStates(column.values));
    const mayBeState: Guess = (column) => mayNameState(column.name) || (besideChannels && !soundsLikeChannel(column));
    this.leaveOut((column, index) => mayBeState(column, index) && holdsStates(column.values));
  }

  /** Unless nothing would be left. */
  private leaveOut(guess: Guess): void {
    if (this.some((column, index) => !guess(column, index))) this.left.push(...this.take(guess));
  }

  private take(guess: Guess): number[] {
    return [...this.free].filter((index) => guess(this.all[index], index) && this.free.delete(index));
  }

  private some(guess: Guess): boolean {
    return [...this.free].some((index) => guess(this.all[index], index));
  }

  private named(role: Role): number[] {
    const names = this.all.map(({ name }) => name);
    return namedFor(role, names);
  }

  private find(option: 'columns' | `${Role}Column`): number[] {
    const titles = this.all.map((_, column) => this.shown(column));
    return findColumns(titles, this.reading.options[option] ?? '', option);
  }

  private isOpen(role: Role): boolean {
    return !this.reading.options[`${role}Column`] && this.roles[role] === undefined;
  }

  private shown(column: number): string {
    return this.all[column].title || `column ${column + 1}`;
  }
}

export function columnsOf(outline: Outline, reading: Reading): Columns {
  return new ColumnSorter(outline, reading).sort();
}
