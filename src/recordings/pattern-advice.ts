// Suggests a path pattern from the names of a folder's files.
import { groupBy } from '../base/arrays';
import { pathMatcher } from './path-pattern';
import { optionName } from './recording';

type Field = 'subject' | 'repetition' | 'label';

/** What may stand before a field's value, as in "Participant3" or "R_2". */
const PREFIXES: Record<Field, RegExp> = {
  subject: /(?<![a-z])(s|p|u|id|sub|subj|subject|participant|person|user|patient|(fe)?male)[\s_-]*$/i,
  repetition: /(?<![a-z])(r|t|rep|repetition|trial|take|run)[\s_-]*$/i,
  label: /(?<![a-z])(c|g|m|class|classe|gesture|label|mov|movement|motion|task)[\s_-]*$/i,
};

/** In "fist/anna1.csv" and "anna/fist1.csv", only the words show which place holds the label. */
const GESTURE =
  /^(rest|relax|neutral|idle|fist|open|close|pinch|grip|flexion|extension|ruhe|faust|repos|poing|reposo)/i;

/** Text that all paths share, or a place where they differ. */
type Part = string | { values: string[]; field?: Field };

/** The words that all texts start and end with stay; what lies between them differs. */
function partsOfText(texts: string[]): Part[] {
  if (texts.every((text) => text === texts[0])) return [texts[0]];
  const words = texts.map((text) => text.match(/\p{L}+|./gsu) ?? []);
  const fewest = words.reduce((least, { length }) => Math.min(least, length), Infinity);
  const agree = (index: number): boolean => words.every((list) => list.at(index) === words[0].at(index));
  let [start, end] = [0, 0];
  while (start < fewest - 1 && agree(start)) start++;
  while (start + end < fewest - 1 && agree(-1 - end)) end++;
  const middles = words.map((list) => list.slice(start, list.length - end));
  const [before, after] = [words[0].slice(0, start).join(''), words[0].slice(words[0].length - end).join('')];
  // "anna_fist" and "ben_open" differ in two places.
  const [first] = middles;
  const alike = middles.every(
    (list) => list.length === first.length && list.every((word, at) => /\p{L}/u.test(word) || word === first[at]),
  );
  const inner =
    alike && first.length > 1
      ? first.flatMap((_, at) => partsOfText(middles.map((list) => list[at])))
      : [{ values: middles.map((list) => list.join('')) }];
  return [before, ...inner, after];
}

function partsOf(paths: string[]): Part[] {
  const split = paths.map((path) => path.split(/(\d+|\/)/));
  const [usual] = [
    ...groupBy(split, (pieces) => pieces.map((piece, at) => (at % 2 ? piece === '/' : '')).join()).values(),
  ].sort((a, b) => b.length - a.length);
  return usual[0].flatMap((first, at): Part[] => {
    const values = usual.map((pieces) => pieces[at]);
    if (at % 2 === 0) return partsOfText(values);
    return first === '/' ? ['/'] : [{ values }];
  });
}

/** `paths` start in the folder, with "/" between names. Undefined where they show none of the fields that are wanted. */
function patternFor(paths: string[], wantsLabel: boolean): string | undefined {
  if (paths.length < 2) return undefined;
  const parts = partsOf(paths).filter((part) => part !== '');
  const places = parts.filter((part) => typeof part !== 'string');
  const differing = places.filter(({ values }) => new Set(values).size > 1);
  const isNumber = ({ values }: (typeof places)[0]): boolean => values.every((value) => /^\d{1,9}$/.test(value));
  const inFolder = (place: Part): boolean => parts.includes('/', parts.indexOf(place));
  const assign = (field: Field, among: typeof places): void => {
    const place = among.find(
      (place) => !place.field && !place.values.includes('') && (field !== 'repetition' || isNumber(place)),
    );
    if (place && !places.some((other) => other.field === field)) place.field = field;
  };
  for (const field of ['subject', 'repetition', ...(wantsLabel ? (['label'] as const) : [])] as const) {
    const named = places.filter((place) => PREFIXES[field].test(String(parts[parts.indexOf(place) - 1] ?? '')));
    assign(
      field,
      named.filter((place) => field === 'subject' || differing.includes(place)),
    );
  }
  const namesGestures = ({ values }: (typeof places)[0]): boolean => values.some((value) => GESTURE.test(value));
  if (wantsLabel) assign('label', differing.filter(namesGestures));
  if (wantsLabel) assign('label', differing.filter((place) => !isNumber(place)).reverse());
  const open = (): typeof places => differing.filter(({ field }) => !field);
  const lacksLabel = (): boolean => wantsLabel && !places.some(({ field }) => field === 'label');
  if (open().length > Number(lacksLabel()))
    assign(
      'subject',
      open().filter((place) => inFolder(place) || !isNumber(place) || open().length > 1 + Number(lacksLabel())),
    );
  if (wantsLabel) assign('label', differing);
  assign('repetition', differing.toReversed());

  const pattern = parts
    .map((part) => {
      if (typeof part === 'string') return part;
      if (part.field) return `{${part.field}}`;
      return differing.includes(part) ? '*' : part.values[0];
    })
    .join('')
    .replace(/\*+/g, '*');
  if (wantsLabel ? !pattern.includes('{label}') : !pattern.includes('{')) return undefined;
  try {
    return paths.filter(pathMatcher(pattern)).length > paths.length / 2 ? pattern : undefined;
  } catch {
    // The names differ in more places than a pattern may have.
    return undefined;
  }
}

/** How to recognise the advice among the notes. */
export const PATTERN_ADVICE: string = `set ${optionName('pattern')} to `;

/** A sentence, if a pattern fits. Without `wantsLabel`, the files hold their labels. */
export function patternAdvice(paths: string[], wantsLabel: boolean): string | undefined {
  const pattern = patternFor(paths, wantsLabel);
  const [meaning, example] = [
    wantsLabel ? 'the labels' : 'subject and repetition',
    pattern && paths.find(pathMatcher(pattern)),
  ];
  return pattern && `If names such as ${example} give ${meaning}, ${PATTERN_ADVICE}'${pattern}'.`;
}

/** The pattern that a note or a refusal suggests. */
export const patternIn = (text: string): string | undefined =>
  /^'(.*)'\.$/.exec(text.split(PATTERN_ADVICE)[1] ?? '')?.[1];
