// What every format's reader is given, and what it gives back.
import { MyographError } from '../base/errors';
import type { Layout } from '../signal/graph-types';
import type { Annotation } from '../signal/signal';

/** Each is needed only where a file leaves something open. docs/files.md describes them. */
export interface ReadingOptions {
  sampleRate?: number;
  unit?: string;
  /** `sampleRate` and `unit` replace what a file states. */
  override?: boolean;
  /** Names, numbers from 1 and ranges, such as "2-9, EMG12". */
  columns?: string;
  /** What a regression model is to estimate: columns as above, or a variable, such as "glove" or "glove:1-5". */
  targets?: string;
  labelColumn?: string;
  repetitionColumn?: string;
  subjectColumn?: string;
  timeColumn?: string;
  /** 0 for a table with no header. */
  headerLine?: number;
  separator?: 'auto' | 'comma' | 'semicolon' | 'tab' | 'space' | 'bar';
  decimal?: 'auto' | 'point' | 'comma';
  encoding?: string;
  missing?: 'refuse' | 'skip';
  variable?: string;
  pattern?: string;
  includeRest?: boolean;
}

/** Which of a file's columns or signals were taken. Positions count from 0, and option `columns` from 1. */
export interface ColumnChoice {
  names: string[];
  channels: number[];
  label?: number;
  /** Option `labelColumn` can name one of them. */
  mayHoldLabels?: boolean;
  /** Every column of numbers that is not plainly a time or a label. Version 0.1 took these for the channels. */
  numbers?: number[];
}

export interface Reading {
  options: ReadingOptions;
  /** Tells the user of a choice that was made for them, or of a part that was left out. */
  notify(text: string): void;
  /** Throws for a path that may not be read. Asked for every folder and file that a given name leads to. */
  confine?(path: string): void;
  /** Files that this turns down are passed over unopened. It is asked as each one's turn comes. */
  wanted?(path: string): boolean;
  /** Is told the choice of columns, for the dialog and for advice on a model that expects others. */
  choose?(choice: ColumnChoice): void;
}

/** Consecutive samples with one annotation. */
export interface Stretch extends Annotation {
  /** [samples, channels] */
  values: Float32Array;
  /** [samples, targetNames] */
  targets?: Float32Array;
  /** A jump is a gap. */
  firstSample: number;
  /** Numbers the continuous recordings of a file that holds several. */
  part?: number;
}

export interface Recording {
  format: string;
  channelNames: string[];
  targetNames?: string[];
  /** The matrix that was read, in a file of variables with no known layout. */
  variable?: string;
  sampleRate?: number;
  /** The rate was worked out, not stated, so the user's own wins. */
  rateInferred?: boolean;
  unit?: string;
  layout?: Layout;
  /** It can be read, but in a folder it is more likely a table of settings. */
  doubtful?: boolean;
  stretches(): AsyncIterable<Stretch>;
}

/** The file is not damaged; it is something else. A folder may hold such files. */
export class NotARecording extends MyographError {
  constructor(problem: string) {
    super('BAD_FILE', problem);
  }
}

/** The file's name is put in front later. */
export function refuse(problem: string): never {
  throw new MyographError('BAD_FILE', problem);
}

export function refuseDamaged(problem: string): never {
  refuse(`${problem}, so the file is damaged or cut short. Copy or export it again.`);
}

/** Names an option as both the dialog's reader and the command line's know it. */
export function optionName(name: keyof ReadingOptions): string {
  const flag = name === 'sampleRate' ? 'rate' : name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);
  return `option ${name} (--${flag})`;
}

/** Text from a file, made short and safe for a one-line message. */
export function quoted(text: string): string {
  return JSON.stringify(text.length > 40 ? `${text.slice(0, 40)}…` : text);
}

export function listed(names: string[]): string {
  return names.length > 12 ? `${names.slice(0, 12).join(', ')} and ${names.length - 12} more` : names.join(', ');
}
