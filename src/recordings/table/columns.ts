// Says what each column of a plain table is: a channel, a label, a time, or something to leave out.
import { range } from '../../base/arrays';
import { findColumns } from '../channel-choice';
import { bareName, namedFor, ROLES, type Role } from '../column-names';
import { OWN_NAME } from '../own-format';
import { listed, optionName, type Reading } from '../recording';
import { splitUnit, voltageUnit } from '../units';
import { DATE, isClock, secondsPerUnit } from './clock';
import { cellsOf } from './marks';
import { isMissing, isNumber } from './numbers';
import type { Outline } from './outline';
import { titlesOf } from './titles';
import { looksLikeClasses, oftenFalls, onlyRises, steadiness } from './trends';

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

export interface Columns extends Partial<Record<Exclude<Role, 'time'>, number>> {
  all: Column[];
  /** Any of these may give the rate; the likeliest is first. */
  times: number[];
  channels: number[];
  /** Left out for being empty so far. A number further down must not be lost. */
  empty: number[];
}

/** Sorts the columns step by step. What no step takes is a channel. */
class ColumnSorter {
  private readonly all: Column[];
  private readonly cells: string[][];
  private readonly chosen?: number[];
  private readonly free: Set<number>;
  private readonly roles: Partial<Record<Role, number>> = {};
  private readonly left: number[] = [];

  constructor(
    private readonly outline: Outline,
    private readonly reading: Reading,
  ) {
    this.all = titlesOf(outline).map((title, index) => {
      const { name, unit } = splitUnit(title);
      return { title, name, unit: outline.units[index] || unit };
    });
    this.cells = this.all.map((_, column) => cellsOf(outline, column));
    this.chosen = reading.options.columns ? this.find('columns') : undefined;
    this.free = new Set(range(this.all.length).filter((column) => !this.chosen?.includes(column)));
  }

  sort(): Columns {
    const { all, chosen, outline, reading } = this;
    for (const role of ROLES) this.takeChosen(role);
    this.take((column) => bareName(all[column].name) === OWN_NAME);
    for (const role of ['label', 'repetition', 'subject'] as const) this.takeNamed(role);
    const times = this.takeTimes();
    const empty = this.take((column) => !this.cells[column].some(Boolean) && !this.soundsLikeChannel(column));
    this.takeTexts();
    const inVolts = [...this.free].some((column) => voltageUnit(all[column].unit));
    this.left.push(...this.take((column) => inVolts && all[column].unit && !this.soundsLikeChannel(column)));
    const { time, ...roles } = this.roles;
    const chosenTime = time === undefined ? [] : [time];
    const found = { all, ...roles, times: reading.options.timeColumn ? chosenTime : times };
    if (chosen) return { ...found, channels: chosen, empty: [] };

    const channels = [...this.free];
    if (this.left.length > 0) {
      const names = listed(this.left.map((column) => this.shown(column)));
      reading.notify(`Left out ${names}. To use them, set ${optionName('labelColumn')} or ${optionName('columns')}.`);
    }
    const last = channels[channels.length - 1];
    if (channels.length > 1 && !outline.header && this.isOpen('label') && looksLikeClasses(this.cells[last])) {
      reading.notify(`Column ${last + 1} is read as a channel. If it is the label, set ${optionName('labelColumn')}.`);
    }
    return { ...found, channels, empty };
  }

  private takeChosen(role: Role): void {
    const wanted = this.reading.options[`${role}Column`];
    if (!wanted || wanted === 'none') return;
    [this.roles[role]] = this.find(`${role}Column`);
    this.take((column) => column === this.roles[role]);
  }

  private takeNamed(role: Role): void {
    const named = this.named(role).filter((column) => this.free.delete(column));
    if (this.isOpen(role)) this.roles[role] = named.shift();
    this.left.push(...named);
  }

  /** Also takes counters, which it does not return. */
  private takeTimes(): number[] {
    const { all, cells } = this;
    // "T" and "Flexor (S)" may just as well be channels.
    const isTime = (column: number): boolean => /time/i.test(all[column].name) || !oftenFalls(cells[column]);
    const times = [
      ...this.named('time').filter((column) => isTime(column) && this.free.delete(column)),
      ...this.take((column) => this.mostly(column, isClock) || (secondsPerUnit(all[column].unit) && isTime(column))),
    ];
    const isCounter = (column: number): boolean =>
      INDEX_NAMES.test(bareName(all[column].name)) && (steadiness(cells[column]) > 0.7 || onlyRises(cells[column]));
    if (this.outline.header) this.take(isCounter);

    // Leading columns that only ever rise, beside others that don't, are counters or clocks whatever their names.
    const numeric = [...this.free].filter((column) => this.isNumeric(column));
    const rising = numeric.filter((column) => onlyRises(cells[column]));
    const lead = rising.every((column, at) => column === numeric[at] && column < 2 && !this.soundsLikeChannel(column));
    if (this.chosen || !lead || rising.length === numeric.length) return times;
    for (const column of this.take((column) => rising.includes(column))) {
      const fix = `If it is a channel, set ${optionName('columns')}`;
      this.reading.notify(`Its ${this.shown(column)} only rises, so it is read as a time or an index. ${fix}.`);
    }
    return [...times, ...rising];
  }

  private takeTexts(): void {
    const texts = this.take((column) => !this.isNumeric(column) && !this.soundsLikeChannel(column));
    const words = texts.filter((column) => !this.mostly(column, (cell) => DATE.test(cell)));
    if (!this.outline.header && words.length === 1 && this.isOpen('label')) {
      [this.roles.label] = words;
      const fix = `If it is not, set ${optionName('labelColumn')} to none`;
      this.reading.notify(`Its one column of text is read as the label. ${fix}.`);
    } else this.left.push(...words);
  }

  private take(wanted: (column: number) => unknown): number[] {
    return [...this.free].filter((column) => wanted(column) && this.free.delete(column));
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

  private mostly(column: number, test: (cell: string) => boolean): boolean {
    const filled = this.cells[column].filter(Boolean);
    return filled.length > 0 && filled.filter(test).length >= filled.length / 2;
  }

  private isNumeric(column: number): boolean {
    return this.mostly(column, (cell) => isNumber(cell) || isMissing(cell) || NEARLY_NUMBER.test(cell));
  }

  private soundsLikeChannel(column: number): boolean {
    const { name, unit } = this.all[column];
    return CHANNEL_NAMES.test(bareName(name)) || voltageUnit(unit) !== undefined;
  }
}

export function columnsOf(outline: Outline, reading: Reading): Columns {
  return new ColumnSorter(outline, reading).sort();
}
