// Results go to standard output; progress and warnings to standard error.

import { ProgressClock } from '../base/progress-clock';
import type { Progress } from '../models/model';

const BAR_WIDTH = 24;
const LOG_INTERVAL_MS = 10_000;
const CLEAR_LINE = '\r\x1b[K';

/** Names from users' files must not steer the terminal. */
const printable = (text: string): string => text.replace(/(?![\n\t])\p{Cc}/gu, '?');

/** Prints `result` as one JSON object, or else as the lines that `words` gives. */
export function printResult(json: boolean | undefined, result: object, words: () => string[]): void {
  process.stdout.write(`${json ? JSON.stringify(result) : printable(words().join('\n'))}\n`);
}

const warned = new Set<string>();

export function warn(text: string): void {
  if (warned.has(text)) return;
  warned.add(text);
  process.stderr.write(`${process.stderr.isTTY ? CLEAR_LINE : ''}myograph: note: ${printable(text)}\n`);
}

/** Takes the paths that a report's writer returns. */
export function tellOfReport([page, ...beside]: string[]): void {
  warn(`Wrote ${page}, and ${beside.length} files of its figures beside it.`);
}

/** The first note so far that has these words. */
export const noteWith = (words: string): string | undefined => [...warned].find((note) => note.includes(words));

/** To three significant digits. */
export const short = (value: number): string => String(Number(value.toPrecision(3)));

export function percent(fraction: number): string {
  return `${(100 * fraction).toFixed(1)} %`;
}

/** Runs work under a progress bar on a terminal, or an occasional line in a log. */
export async function withProgress<Result>(
  work: (show: (update: Progress) => void) => Promise<Result>,
): Promise<Result> {
  const { stderr } = process;
  const clock = new ProgressClock();
  let loggedAt = Date.now();
  const show = ({ phase, fraction }: Progress): void => {
    const left = clock.secondsLeft(fraction);
    const words = `${Math.floor(100 * fraction)} % ${printable(phase)}${left === undefined ? '' : `, ${left} s left`}`;
    if (stderr.isTTY) {
      const bar = '#'.repeat(Math.round(fraction * BAR_WIDTH)).padEnd(BAR_WIDTH, '-');
      stderr.write(CLEAR_LINE + `[${bar}] ${words}`.slice(0, (stderr.columns || 80) - 1));
    } else if (Date.now() - loggedAt >= LOG_INTERVAL_MS) {
      loggedAt = Date.now();
      stderr.write(`${words}\n`);
    }
  };
  try {
    return await work(show);
  } finally {
    if (stderr.isTTY) stderr.write(CLEAR_LINE);
  }
}
