// Which of a file's columns or signals become channels.
import { range } from '../base/arrays';
import { MyographError } from '../base/errors';
import { isCalledEmg, namesOtherSensor } from './other-sensors';
import { listed, optionName, quoted, type Reading, type ReadingOptions } from './recording';
import { unlikeSignalAmong } from './trends';
import { splitUnit, voltageUnit } from './units';

/** By name in any letter case, with or without its unit; -1 if there is none. */
export function indexOfName(names: string[], wanted: string): number {
  const key = wanted.toLowerCase();
  return names.findIndex((name) => name.toLowerCase() === key || splitUnit(name).name.toLowerCase() === key);
}

/** The columns that an option lists: numbers from 1, ranges and names. */
export function findColumns(
  names: string[],
  list: string,
  option: keyof ReadingOptions,
  otherNames: string[] = [],
): number[] {
  return list.split(',').flatMap((part) => {
    const wanted = part.trim();
    const numbers = /^(\d+)(?:\s*-\s*(\d+))?$/.exec(wanted);
    const named = [names, otherNames].map((known) => indexOfName(known, wanted)).find((index) => index >= 0) ?? -1;
    const first = numbers ? Number(numbers[1]) - 1 : named;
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
  /** The format says that it is no signal: a counter, a digital line or an unused input. */
  auxiliary?: boolean;
  /** It gives the labels or the times, so it is neither a channel nor left out. */
  used?: boolean;
}

const PLAINLY_OTHER = /^(status|trigger|e[eoc]g\b|ekg\b)/i;

/** Each step keeps all if it would keep none. */
function likeliestSignals(signals: SignalDescription[], isOther: (signal: SignalDescription) => boolean): number[] {
  let chosen = range(signals.length);
  const narrow = (wanted: (signal: SignalDescription) => unknown): void => {
    const kept = chosen.filter((index) => wanted(signals[index]));
    if (kept.length > 0) chosen = kept;
  };
  narrow(({ auxiliary, used }) => !auxiliary && !used);
  narrow(({ name, kind }) => isCalledEmg(`${name} ${kind}`));
  narrow(({ unit }) => voltageUnit(unit));
  narrow(({ name }) => !PLAINLY_OTHER.test(name));
  narrow((signal) => !isOther(signal));
  const fastest = Math.max(...chosen.map((index) => signals[index].sampleRate ?? 0));
  narrow(({ sampleRate }) => sampleRate === fastest);
  return chosen;
}

/** The user's choice; or else the signals called EMG, or else those in volts, or else all. They share one rate. */
export function chooseSignals(signals: SignalDescription[], { options, notify, choose }: Reading): number[] {
  const names = signals.map(({ name }) => name);
  const chosen = options.columns
    ? findColumns(names, options.columns, 'columns')
    : likeliestSignals(signals, ({ name, unit }) => namesOtherSensor(name, unit));
  const left = [...new Set(names.filter((_, index) => !chosen.includes(index) && !signals[index].used))];
  if (left.length > 0 && !options.columns) {
    notify(`Left out ${listed(left)}. Choose other signals with ${optionName('columns')}.`);
  }
  if (!options.columns)
    noteNotCalledEmg(
      chosen.map((index) => names[index]),
      { options, notify },
    );
  const rates = [...new Set(chosen.map((index) => signals[index].sampleRate))];
  if (rates.length > 1) {
    const problem = `The chosen signals differ in rate (${rates.join(', ')} Hz)`;
    throw new MyographError('BAD_OPTION', `${problem}. Set ${optionName('columns')} to signals of one rate.`);
  }
  choose?.({ names, channels: chosen, numbers: options.columns ? chosen : likeliestSignals(signals, () => false) });
  return chosen;
}

/** `starts` has the first values of each channel. */
export function noteUnlikeSignal(names: string[], starts: number[][], { notify }: Reading): void {
  const isUnlike = unlikeSignalAmong(starts);
  const odd = names.filter((_, channel) => isUnlike[channel]);
  if (odd.length === 0) return;
  const fix = `If that is no EMG, choose the channels with ${optionName('columns')}`;
  notify(
    `The start of ${listed(odd)} does not look like signal: it is flat or slow, has few levels or counts up. ${fix}.`,
  );
}

export function noteNotCalledEmg(names: string[], { notify }: Reading): void {
  const others = names.filter((name) => !isCalledEmg(name));
  if (others.length === 0 || others.length === names.length) return;
  const fix = `If they are no EMG, set ${optionName('columns')}`;
  notify(`Only some of its channels are called EMG; these are not: ${listed(others)}. ${fix}.`);
}
