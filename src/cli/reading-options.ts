// The flags that say how to read recordings, the same for every command that takes them.
import { type Command, Option } from 'commander';
import type { ReadingOptions } from '../recordings/recording';
import { positiveNumber, wholeNumber } from './arguments';

export type ReadingFlags = Omit<ReadingOptions, 'sampleRate'> & { rate?: number };

function readingFlags(): Option[] {
  const column = (role: string): Option =>
    new Option(`--${role}-column <column>`, `the ${role} column: a name, a number from 1, or "none"`);
  return [
    new Option('--rate <hz>', 'sample rate of files that state none; a stated rate wins').argParser(positiveNumber),
    new Option('--unit <unit>', 'uV, mV or V: the unit of files that state none; others are converted to it'),
    new Option('--override', 'let --rate and --unit replace what a file states'),
    new Option('--pattern <pattern>', 'take labels from paths, such as "S{subject}/R{repetition}_{label}.csv"'),
    new Option('--columns <list>', 'the channels: names, numbers from 1 and ranges, such as 2-9'),
    new Option('--targets <list>', 'what a regression model estimates: columns, or a variable such as glove'),
    ...['label', 'repetition', 'subject', 'time'].map(column),
    new Option('--header-line <n>', 'the line with the column names, or 0 for none').argParser(wholeNumber),
    new Option('--separator <name>', 'what stands between cells').choices([
      'comma',
      'semicolon',
      'tab',
      'space',
      'bar',
    ]),
    new Option('--decimal <mark>', 'the decimal mark').choices(['point', 'comma']),
    new Option('--encoding <name>', 'the code page of text that is not Unicode, such as windows-1251'),
    new Option('--missing <action>', 'what to do at a missing value; skip leaves a gap').choices(['refuse', 'skip']),
    new Option('--variable <name>', 'the matrix, sheet or stream that holds the signal, where a file has several'),
    new Option('--include-rest', 'label the rests of BioPatRec files too'),
  ];
}

export function addReadingOptions(command: Command): Command {
  for (const flag of readingFlags()) command.addOption(flag.helpGroup('Reading recordings:'));
  return command;
}

/** Holds only what the user gave, so it can be spread over other options. */
export function readingOptionsOf(flags: object): ReadingOptions {
  const names = readingFlags().map((flag) => flag.attributeName());
  const given = Object.entries(flags).filter(([name, value]) => names.includes(name) && value !== undefined);
  return Object.fromEntries(given.map(([name, value]) => [name === 'rate' ? 'sampleRate' : name, value]));
}
