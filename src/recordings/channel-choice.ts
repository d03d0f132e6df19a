// Which of a file's columns or signals become channels.
import { range } from '../base/arrays';
import { MyographError } from '../base/errors';
import { listed, optionName, quoted, type Reading, type ReadingOptions } from './recording';
import { splitUnit, voltageUnit } from './units';

/** By name in any letter case, with or without its unit; -1 if there is none. */
function indexOfName(names: string[], wanted: string): number {
  const key = wanted.toLowerCase();
  return names.findIndex((name) => name.toLowerCase() === key || splitUnit(name).name.toLowerCase() === key);
}

/** The columns that an option lists: numbers from 1, ranges and names. */
export function findColumns(names: string[], list: string, option: keyof ReadingOptions): number[] {
  return list.split(',').flatMap((part) => {
    const wanted = part.trim();
    const numbers = /^(\d+)(?:\s*-\s*(\d+))?$/.exec(wanted);
    const first = numbers ? Number(numbers[1]) - 1 : indexOfName(names, wanted);
    const last = numbers?.[2] ? Number(numbers[2]) - 1 : first;
    if (first >= 0 && first <= last && last < names.length) return range(last - first + 1).map((i) => first + i);
    throw new MyographError(
      'BAD_OPTION',
      `There is no column ${quoted(wanted)}. Set ${optionName(option)} to numbers from 1 to ${names.length}, or to names: ${listed(names)}.`,
    );
  });
}

export interface SignalDescription {
  name: string;
  /** Anything else that may say "EMG", such as the sensor's type. */
  kind?: string;
  unit?: string;
  sampleRate?: number;
}

const OTHER_SIGNALS = /^(status|trigger|e[eoc]g\b|ekg\b)/i;

/** The user's choice; or else the signals called EMG, or else those in volts, or else all. They share one rate. */
export function chooseSignals(signals: SignalDescription[], { options, notify }: Reading): number[] {
  const names = signals.map(({ name }) => name);
  const narrow = (among: number[], wanted: (signal: SignalDescription) => unknown): number[] => {
    const kept = among.filter((index) => wanted(signals[index]));
    return kept.length > 0 ? kept : among;
  };
  let chosen = range(signals.length);
  if (options.columns) chosen = findColumns(names, options.columns, 'columns');
  else {
    chosen = narrow(chosen, ({ name, kind }) => /emg/i.test(`${name} ${kind}`));
    chosen = narrow(chosen, ({ unit }) => voltageUnit(unit));
    chosen = narrow(chosen, ({ name }) => !OTHER_SIGNALS.test(name));
    const fastest = Math.max(...chosen.map((index) => signals[index].sampleRate ?? 0));
    chosen = narrow(chosen, ({ sampleRate }) => sampleRate === fastest);
    const left = [...new Set(names.filter((_, index) => !chosen.includes(index)))];
    if (left.length > 0) notify(`Left out ${listed(left)}. Choose other signals with ${optionName('columns')}.`);
  }
  const rates = [...new Set(chosen.map((index) => signals[index].sampleRate))];
  if (rates.length > 1) {
    const problem = `The chosen signals differ in rate (${rates.join(', ')} Hz)`;
    throw new MyographError('BAD_OPTION', `${problem}. Set ${optionName('columns')} to signals of one rate.`);
  }
  return chosen;
}
