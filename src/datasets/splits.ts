// Divides windows into folds. Only the splits with a `leakWarningOf` put windows of one contraction on different sides.
import { groupBy, range } from '../base/arrays';
import { MyographError } from '../base/errors';
import { Random } from '../base/random';
import { type Dataset, indicesWhere } from './dataset';
import { overlapping, shuffledShare } from './validation';

export type Split =
  | { kind: 'repetitions'; test?: number[] }
  | { kind: 'subjects' }
  | { kind: 'transfer'; repetitions: number }
  | { kind: 'transfer-part'; parts: number; of: number }
  | { kind: 'shuffled'; fraction: number };

/** Indices into a dataset. */
export interface Fold {
  name: string;
  train: number[];
  /** The new subject's first repetitions, on which the trained model is adapted. */
  adapt?: number[];
  test: number[];
}

export const SPLIT_PATTERN =
  '^(repetitions(:\\d+(,\\d+)*)?|subjects|transfer:[1-9]\\d*(/[1-9]\\d*)?|shuffled:0?\\.\\d*[1-9]\\d*)$';
export const SPLIT_FORMS = 'repetitions, repetitions:2,5, subjects, transfer:1, transfer:5/26 or shuffled:0.2';
export const LEAK_WARNING =
  'With a shuffled split, neighbouring windows leak from test to training, so accuracy is higher than in real use.';

const PART_WARNING =
  'The new subject is adapted on part of their signal, which may end within a contraction whose remainder is tested.';

export function leakWarningOf({ kind }: Split): string | undefined {
  if (kind === 'shuffled') return LEAK_WARNING;
  return kind === 'transfer-part' ? PART_WARNING : undefined;
}

/** Whether a subject's folds need nobody else's windows. */
export const isWithinSubject = ({ kind }: Split): boolean => kind === 'repetitions' || kind === 'shuffled';

export function parseSplit(text: string): Split {
  if (!new RegExp(SPLIT_PATTERN).test(text)) {
    throw new MyographError('BAD_OPTION', `There is no split ${JSON.stringify(text)}. Write ${SPLIT_FORMS}.`);
  }
  const [kind, value] = text.split(':');
  if (kind === 'subjects') return { kind };
  if (value?.includes('/')) {
    const [parts, of] = value.split('/').map(Number);
    if (parts < of) return { kind: 'transfer-part', parts, of };
    throw new MyographError(
      'BAD_OPTION',
      `The split ${text} leaves nothing to test on. Write fewer parts, as in transfer:5/26.`,
    );
  }
  if (kind === 'transfer') return { kind, repetitions: Number(value) };
  if (kind === 'shuffled') return { kind, fraction: Number(value) };
  return { kind: 'repetitions', test: value?.split(',').map(Number) };
}

interface Subject {
  name: string;
  windows: number[];
  /** Ascending. */
  repetitions: number[];
}

function refuse(problem: string): never {
  throw new MyographError('BAD_INPUT', problem);
}

function partition(indices: number[], isFirst: (index: number) => boolean): [number[], number[]] {
  return [indices.filter(isFirst), indices.filter((index) => !isFirst(index))];
}

/** Refuses unless the `chosen` repetitions, or each in turn, can be tested with another left to train on. */
export function requireRepetitions(subject: string, repetitions: number[], chosen?: number[]): void {
  const has = `Subject ${subject} has repetition${repetitions.length > 1 ? 's' : ''} ${repetitions.join(', ')}`;
  const missing = chosen?.find((repetition) => !repetitions.includes(repetition));
  if (missing !== undefined) refuse(`${has}, but not ${missing}. Test on repetitions that every subject has.`);
  if (repetitions.length === new Set(chosen ?? [repetitions[0]]).size) {
    refuse(`${has}, so none is left to train on. Record more, or use separate test data.`);
  }
}

function* repetitionFolds(data: Dataset, { name, windows, repetitions }: Subject, chosen?: number[]): Generator<Fold> {
  requireRepetitions(name, repetitions, chosen);
  for (const tested of chosen ? [chosen] : repetitions.map((repetition) => [repetition])) {
    const [test, train] = partition(windows, (index) => tested.includes(data.repetitions[index]));
    yield { name: `repetition${tested.length > 1 ? 's' : ''} ${tested.join(', ')}`, train, test };
  }
}

function othersOf(data: Dataset, { name, windows }: Subject): number[] {
  const others = indicesWhere(data, (index) => data.subjects[index] !== data.subjects[windows[0]]);
  if (others.length === 0)
    refuse(`This split needs two subjects or more, and there is only ${name}. Split by repetitions.`);
  return others;
}

function transferFold(data: Dataset, subject: Subject, count: number): Fold {
  const train = othersOf(data, subject);
  const first = subject.repetitions.slice(0, count);
  const [adapt, test] = partition(subject.windows, (index) => first.includes(data.repetitions[index]));
  if (test.length === 0) {
    refuse(`Subject ${subject.name} has no repetition left to test on after the first ${count}. Adapt on fewer.`);
  }
  return { name: `adapted on repetition${count > 1 ? 's' : ''} ${first.join(', ')}`, train, adapt, test };
}

/** Adapts on the first parts of each gesture's windows. Those that share samples with them are not tested. */
function partFold(data: Dataset, subject: Subject, parts: number, of: number): Fold {
  const [train, adapt, test]: number[][] = [othersOf(data, subject), [], []];
  for (const own of groupBy(subject.windows, (index) => data.labels[index]).values()) {
    const cut = Math.max(1, Math.round((own.length * parts) / of));
    const last = own[cut - 1];
    for (const [place, index] of own.entries()) {
      if (place < cut) adapt.push(index);
      else if (data.contractions[index] !== data.contractions[last] || place >= cut + overlapping(data))
        test.push(index);
    }
  }
  if (test.length === 0) refuse(`Subject ${subject.name} has no window left to test on. Adapt on a smaller part.`);
  for (const side of [adapt, test]) side.sort((a, b) => a - b);
  return { name: `adapted on ${parts} of ${of} parts`, train, adapt, test };
}

function shuffledFold(data: Dataset, { name, windows }: Subject, fraction: number, random: Random): Fold {
  const tested = shuffledShare(data, windows, fraction, random);
  const [test, train] = partition(windows, (index) => tested.has(index));
  if (test.length === 0 || train.length === 0) refuse(`Subject ${name} has too few windows to split at ${fraction}.`);
  return { name: 'shuffled', train, test };
}

function* subjectFolds(data: Dataset, split: Split, seed: number): Generator<Fold> {
  for (const [number, windows] of groupBy(range(data.size), (index) => data.subjects[index])) {
    const repetitions = [...new Set(windows.map((index) => data.repetitions[index]))].sort((a, b) => a - b);
    const subject = { name: data.subjectNames[number], windows, repetitions };
    if (split.kind === 'repetitions') yield* repetitionFolds(data, subject, split.test);
    else if (split.kind === 'transfer') yield transferFold(data, subject, split.repetitions);
    else if (split.kind === 'transfer-part') yield partFold(data, subject, split.parts, split.of);
    else if (split.kind === 'shuffled') yield shuffledFold(data, subject, split.fraction, new Random(seed, number));
    else yield { name: 'unseen subject', train: othersOf(data, subject), test: windows };
  }
}

export function requirePoolable(split: Split): void {
  if (isWithinSubject(split)) return;
  throw new MyographError(
    'BAD_OPTION',
    'Pooling trains on every subject, but this split tests on one who is new. Split by repetitions, or do not pool.',
  );
}

/** One at a time, as each takes a pass over the windows. With `pool`, the subjects' folds of one name become one. */
export function* foldsOf(data: Dataset, split: Split, seed: number, pool = false): Generator<Fold> {
  if (!pool) return yield* subjectFolds(data, split, seed);
  requirePoolable(split);
  for (const [name, folds] of groupBy(subjectFolds(data, split, seed), (fold) => fold.name)) {
    const tested = new Set(folds.flatMap(({ test }) => test));
    const [test, train] = partition(range(data.size), (index) => tested.has(index));
    yield { name, train, test };
  }
}
