// Divides windows into folds. Only `shuffled` ever puts two windows of one contraction on different sides.
import { groupBy, range } from '../base/arrays';
import { MyographError } from '../base/errors';
import { Random } from '../base/random';
import { type Dataset, indicesWhere } from './dataset';

export type Split =
  | { kind: 'repetitions'; test?: number[] }
  | { kind: 'subjects' }
  | { kind: 'transfer'; repetitions: number }
  | { kind: 'shuffled'; fraction: number };

/** Indices into a dataset. */
export interface Fold {
  name: string;
  train: number[];
  /** The new subject's first repetitions, on which the trained model is adapted. */
  adapt?: number[];
  test: number[];
}

export const SPLIT_PATTERN = '^(repetitions(:\\d+(,\\d+)*)?|subjects|transfer:[1-9]\\d*|shuffled:0?\\.\\d*[1-9]\\d*)$';
export const SPLIT_FORMS = 'repetitions, repetitions:2,5, subjects, transfer:1 or shuffled:0.2';
export const LEAK_WARNING =
  'With a shuffled split, neighbouring windows leak from test to training, so accuracy is higher than in real use.';

export function parseSplit(text: string): Split {
  if (!new RegExp(SPLIT_PATTERN).test(text)) {
    throw new MyographError('BAD_OPTION', `There is no split ${JSON.stringify(text)}. Write ${SPLIT_FORMS}.`);
  }
  const [kind, value] = text.split(':');
  if (kind === 'subjects') return { kind };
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

function* repetitionFolds(data: Dataset, { name, windows, repetitions }: Subject, chosen?: number[]): Generator<Fold> {
  const has = `Subject ${name} has repetition${repetitions.length > 1 ? 's' : ''} ${repetitions.join(', ')}`;
  const missing = chosen?.find((repetition) => !repetitions.includes(repetition));
  if (missing !== undefined) refuse(`${has}, but not ${missing}. Test on repetitions that every subject has.`);
  for (const tested of chosen ? [chosen] : repetitions.map((repetition) => [repetition])) {
    const [test, train] = partition(windows, (index) => tested.includes(data.repetitions[index]));
    if (train.length === 0) refuse(`${has}, so none is left to train on. Record more, or use separate test data.`);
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

function shuffledFold(data: Dataset, { name, windows }: Subject, fraction: number, random: Random): Fold {
  const byGesture = [...groupBy(windows, (index) => data.labels[index]).values()];
  const tested = new Set(byGesture.flatMap((all) => random.shuffled(all).slice(0, Math.round(fraction * all.length))));
  const [test, train] = partition(windows, (index) => tested.has(index));
  if (test.length === 0 || train.length === 0) refuse(`Subject ${name} has too few windows to split at ${fraction}.`);
  return { name: 'shuffled', train, test };
}

/** One at a time, as each takes a pass over the windows. */
export function* foldsOf(data: Dataset, split: Split, seed: number): Generator<Fold> {
  for (const [number, windows] of groupBy(range(data.size), (index) => data.subjects[index])) {
    const repetitions = [...new Set(windows.map((index) => data.repetitions[index]))].sort((a, b) => a - b);
    const subject = { name: data.subjectNames[number], windows, repetitions };
    if (split.kind === 'repetitions') yield* repetitionFolds(data, subject, split.test);
    else if (split.kind === 'transfer') yield transferFold(data, subject, split.repetitions);
    else if (split.kind === 'shuffled') yield shuffledFold(data, subject, split.fraction, new Random(seed, number));
    else yield { name: 'unseen subject', train: othersOf(data, subject), test: windows };
  }
}
