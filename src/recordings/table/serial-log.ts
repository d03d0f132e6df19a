// What a serial monitor saves. Its lines are rewritten as rows of a plain table.
//   14:02:10.005 -> 491,451        a stamp from the monitor
//   [12.005] 491,451               a stamp from the board
//   emg1:491,emg2:451              names for a plotter, on one line or on a line each
import { groupBy, naturalOrder } from '../../base/arrays';
import { type Format, textFormat } from '../format';
import { onlyRises } from '../trends';
import { likeliestSeparator } from './cells';
import { headingOf } from './exported';
import { isBlank, statedRate } from './line-kinds';
import type { Line } from './lines';
import { outlineOf } from './outline';
import { tableRecording } from './plain';
import { arePairsOfIntegers } from './separator';

const CLOCK_STAMP =
  /^(\[?)((?:\d{1,4}[-./]\d\d?[-./]\d{2,4}[ T])?\d\d?:\d\d:\d\d(?:[.:]\d+)?(?:Z|\+\d\d:?\d\d)?)(\]?:?\s*(?:-?>|;)?\s*)(.*)$/s;
const NUMBER_STAMP = /^(\[?) *(\d+(?:\.\d+)?)(\]:?\s*|:\s+|\s*-?>\s*|;\s*|\s+)(.*)$/s;
const NAMED_VALUE =
  /(?:^|(?<=[\s,;|>]))([\p{L}_][\p{L}\d_. ]{0,39}?) ?[:=]\s*([+-]?[\d.]+(?:e[+-]?\d+)?|\p{L}[\p{L}\d_]{0,39})(?=$|[\s,;|])/giu;

interface Entry {
  stamp?: string;
  /** Brackets or an arrow set the stamp apart. */
  marked?: boolean;
  rest: string;
}

function entryIn(line: Line, form: RegExp): Entry {
  // A spreadsheet may have put quotes around stamp and value together.
  const text = line.text.replace(/^"([^"]*>[^"]*)"/, '$1');
  const [, bracket, stamp, joint, rest] = form.exec(text) ?? [];
  return joint ? { stamp, rest: rest.trim(), marked: bracket !== '' || /[>:]/.test(joint) } : { rest: text.trim() };
}

/** Empty unless the text holds nothing else. */
function namedValuesIn(text: string): [string, string][] {
  if (!/[:=]\s*[+-]?[\d.]/.test(text) || /[^\s,;|>]/.test(text.replace(NAMED_VALUE, ''))) return [];
  return [...text.matchAll(NAMED_VALUE)].map(([, name, value]) => [name, value]);
}

const most = <Item>(items: Item[], test: (item: Item) => unknown): boolean =>
  items.filter(test).length > items.length / 2;

/** The names on the usual line; or, where each line has one, all that keep coming. */
function namesIn(entries: Entry[]): { names: string[]; lineEach: boolean } {
  const lists = entries.map(({ rest }) => namedValuesIn(rest).map(([name]) => name)).filter(({ length }) => length > 0);
  const alike = [...groupBy(lists, String).values()].sort((a, b) => b.length - a.length);
  if (alike[0][0].length > 1) return { names: alike[0][0], lineEach: false };
  const frequent = alike.filter((group) => group[0].length === 1 && group.length > alike[0].length / 2);
  return { names: frequent.map(([[name]]) => name).sort(naturalOrder), lineEach: frequent.length > 1 };
}

/** Gives the row that a line completes. A line that does not fit stays as it is, and so is reported. */
type Rewriter = (entry: Entry) => string | undefined;

function namedRewriter(names: string[], lineEach: boolean): Rewriter {
  let held: string[] = [];
  return ({ rest }) => {
    const pairs = namedValuesIn(rest);
    const found = pairs.map(([name]) => name);
    if (!lineEach || pairs.length !== 1)
      return String(found) === String(names) ? String(pairs.map(([, value]) => value)) : rest;
    if (found[0] === names[0]) held = [];
    if (names.includes(found[0])) held[names.indexOf(found[0])] = pairs[0][1];
    return found[0] === names.at(-1) && held[0] !== undefined ? String(held.splice(0)) : undefined;
  };
}

/** `491,-451`, `4.9,4.5` or `491,451,500`; but neither `1,234.5` nor `8,388,012`, which have thousands marks. */
function holdsCommaSeparated(entries: Entry[]): boolean {
  const rests = entries.map(({ rest }) => rest);
  const isList = (rest: string): boolean =>
    /^[^\s,;]+,(-[^\s,;]+|[^\s,;]*\.\d+|[^\s,;]+,[^\s;]+)$/.test(rest) && !/^-?\d{1,3},\d{3}\.\d+$/.test(rest);
  const hasThousands = rests.some((rest) => /^-?\d{1,3}(,\d{3})*,0\d\d(,\d{3})*$/.test(rest));
  return (most(rests, isList) && !hasThousands) || arePairsOfIntegers(rests);
}

/** A number at the start of each line is a stamp only if it goes up. */
function stampFormOf(lines: Line[]): RegExp {
  const stamps = lines.map((line) => Number(entryIn(line, NUMBER_STAMP).stamp)).filter(Number.isFinite);
  return stamps.length > lines.length / 2 && onlyRises(stamps.slice(1)) ? NUMBER_STAMP : CLOCK_STAMP;
}

export const serialLog: Format = textFormat((file) => {
  const sample = headingOf(file, Infinity).slice(-200);
  const form = stampFormOf(sample);
  const entries = sample.map((line) => entryIn(line, form));
  const stamped = most(entries, ({ stamp }) => stamp);
  const named = entries.length > 2 && most(entries, ({ rest }) => namedValuesIn(rest).length > 0);
  const isSetApart = most(entries, ({ marked }) => marked);
  const mixesSeparators = (): boolean => file.options.decimal !== 'comma' && holdsCommaSeparated(entries);
  if (!named && !(stamped && (isSetApart || mixesSeparators()))) return undefined;

  const { names, lineEach } = named ? namesIn(entries) : { names: [], lineEach: false };
  const separator = named ? ',' : (likeliestSeparator(entries.map(({ rest }) => rest)) ?? ',');
  const rewriter = (): ((lines: Line[]) => Line[]) => {
    const rewrite: Rewriter = named ? namedRewriter(names, lineEach) : ({ rest }) => rest;
    let started = false;
    return (lines) =>
      lines.flatMap((line) => {
        const entry = entryIn(line, form);
        const row = isBlank(line) ? '' : rewrite(entry);
        const isRow = named ? row !== entry.rest && row !== '' : /^[+\-.\d][^:=]*$/.test(row ?? '');
        const isSample = isRow && row !== undefined && (entry.stamp !== undefined || !stamped);
        started ||= isSample;
        const unstamped = { ...line, text: entry.rest };
        if (!started && statedRate([unstamped])) return [unstamped];
        if (row === undefined || (named && !started)) return [];
        const isHeader = !started && entry.stamp !== undefined && row.includes(separator);
        if (stamped && !started && entry.stamp === undefined) return [];
        const stamp = isSample ? entry.stamp : isHeader && 'time';
        return [{ ...line, text: stamped && stamp ? `${stamp.replace(' ', 'T')}${separator}${row}` : row }];
      });
  };
  const first = rewriter()(file.first);
  const outline = outlineOf(first, { ...file, options: { ...file.options, separator: named ? 'comma' : 'auto' } });
  const cells = [...(stamped ? ['time'] : []), ...names];
  if (named) outline.header = { cells, text: String(cells), number: 0 };
  async function* lines(): AsyncGenerator<Line[]> {
    const rewrite = rewriter();
    for await (const batch of file.lines()) yield rewrite(batch);
  }
  return { ...tableRecording({ ...file, first, lines, outline }), format: 'serial' };
});
