// Guesses what stands between the cells of a table.
import { optionName, type Reading } from '../recording';
import { likeliestSeparator, SEPARATORS } from './cells';
import { isBanner } from './line-kinds';
import type { Line } from './lines';

/** `1,05` or `-0,5`, which no pair of whole numbers gives. */
const ONLY_DECIMAL = /,0\d|^-0,/;

/** `491,451`, many times over. Where the whole part of a decimal varies, its fraction starts with every digit, 0 too. */
export function arePairsOfIntegers(texts: string[]): boolean {
  const pairs = texts.filter((text) => /^-?\d+,\d\d+$/.test(text)).map((text) => text.split(','));
  const distinct = (part: (pair: string[]) => string): number => new Set(pairs.map(part)).size;
  const varies = [0, 1].every((side) => distinct((pair) => pair[side]) > 3);
  const areEighths = pairs.every(([, fraction]) => fraction.endsWith('5'));
  const chanceAsDecimals = (distinct(([, fraction]) => fraction[0]) / 10) ** pairs.length;
  if (areEighths || texts.some((text) => ONLY_DECIMAL.test(text))) return false;
  return pairs.length >= 16 && varies && chanceAsDecimals < 1e-3;
}

/** `1,5` under `emg` is one value, and under `a,b` or under a board's banner it is two. */
function isOneColumn(lines: Line[], sample: string[]): boolean {
  const header = lines.findLast((line) => /\p{L}/u.test(line.text) && !isBanner(line))?.text;
  if (header === undefined) return sample.some((text) => ONLY_DECIMAL.test(text));
  return !header.includes(',') && !arePairsOfIntegers(lines.map(({ text }) => text));
}

/** `1,2 mV` under `a,b` has no decimal comma. */
function hasCommasInHeader(lines: Line[]): boolean {
  const title = lines.findLast(({ text }) => /\p{L}/u.test(text) && !/(^|[\s,])-?\d+([\s,]|$)/.test(text))?.text;
  return /^\S+,\S+$/.test(title ?? '');
}

/** `477,505` in each of the first rows and `512` in the last: a second column has ended. */
function separatorOfFirstRows(texts: string[], last: string[]): string | undefined {
  const first = texts.slice(1, 11);
  const separator = texts.length >= 40 ? likeliestSeparator(first) : undefined;
  const splits = (text: string): boolean => text.trim().includes(separator ?? '');
  return first.every(splits) && !last.some(splits) ? separator : undefined;
}

/** The last of `lines` are taken for samples. None is blank. */
export function separatorOf(lines: Line[], { options, notify }: Reading): string {
  if (options.separator && options.separator !== 'auto') return SEPARATORS[options.separator];
  const declared = /^"?sep=(.)"?\s*$/i.exec(lines[0]?.text ?? '');
  if (declared) return declared[1];
  const texts = lines.map(({ text }) => text).filter((text) => /\d/.test(text));
  const sample = texts.slice(
    -Math.min(30, Math.ceil(texts.length / 2), Math.ceil(20_000 / (texts.at(-1)?.length ?? 1))),
  );
  const separator = likeliestSeparator(sample) ?? separatorOfFirstRows(texts, sample) ?? ';';
  if (separator === ' ' && hasCommasInHeader(lines)) return ',';
  if (separator !== ',' || !sample.every((text) => /^-?\d+(,\d+)?$/.test(text))) return separator;
  if (options.decimal !== 'comma' && !isOneColumn(lines, sample)) return separator;
  notify(`It is read as one column with decimal commas. If it has two, set ${optionName('separator')} to comma.`);
  return ';';
}
