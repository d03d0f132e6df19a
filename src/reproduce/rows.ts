// Turns the rows that a user chose into trials, with the user's changes to the protocol.
import { groupBy } from '../base/arrays';
import { MyographError } from '../base/errors';
import { isWithinSubject, parseSplit } from '../datasets/splits';
import { type Flow, readExample } from '../flow/flow-file';
import { type FlowTrainer, trainersOf } from '../flow/trainers';
import type { RecordingSet } from '../study/recording-set';
import type { Trial } from '../study/trials';
import { type Experiment, type PaperRow, protocolOf } from './paper';

/** How a run departs from the paper on purpose, mostly to be shorter. */
export interface Changes {
  /** Each is NODE.OPTION=VALUE. */
  settings?: string[];
  /** Use only the first so many subjects. */
  subjects?: number;
  /** Replaces the split of rows that test within a subject. */
  split?: string;
}

export type RowTrial = Omit<Trial, 'runner'> & { test: string };

export function changeSentences({ settings = [], subjects, split }: Changes, recordings: RecordingSet): string[] {
  return [
    ...(settings.length > 0 ? [`Set for this run: ${settings.join(', ')}.`] : []),
    ...(subjects !== undefined && subjects < recordings.survey.subjects.length
      ? [`Only the first ${subjects} of the ${recordings.survey.subjects.length} subjects are used.`]
      : []),
    ...(split === undefined ? [] : [`Rows that test within a subject use the split ${split}.`]),
  ];
}

/** Each row once. A name is that of a row or of a table; no names means all. */
export function chosenRows({ tables }: Experiment, names: string[] = []): PaperRow[] {
  const known = new Set(tables.flatMap(({ id, rows }) => [id, ...rows.map((row) => row.id)]));
  const unknown = names.find((name) => !known.has(name));
  if (unknown !== undefined) {
    throw new MyographError(
      'BAD_OPTION',
      `There is no table or row ${JSON.stringify(unknown)}. The tables are ${tables.map(({ id }) => id).join(', ')}; --list shows their rows.`,
    );
  }
  const rows = tables.flatMap(({ id, rows }) =>
    rows.filter((row) => names.length === 0 || names.includes(id) || names.includes(row.id)),
  );
  return [...groupBy(rows, ({ id }) => id).values()].map(([first]) => first);
}

const targetOf = (setting: string): string => setting.split('=')[0];
/** Without its node, which has two names: its own and its type's. */
const optionOf = (setting: string): string => targetOf(setting).replace(/^.*\./, '');

function hasNodeFor({ nodes }: Flow, setting: string): boolean {
  const name = targetOf(setting).replace(/\.[^.]*$/, '');
  return nodes.some((node) => node.name === name || node.type === `emg-${name}`);
}

/** The options that tell rows apart. A user's value for one would make a row untrue to its name. */
function sweptOptions({ tables }: Experiment): Set<string> {
  const swept = tables.flatMap(({ rows }) => {
    const settingsOf = ({ changes }: PaperRow): string[] => changes?.settings ?? [];
    // Rows that run another flow also repeat that flow's recipe, which a user may shorten.
    const alike = [...groupBy(rows, ({ changes }) => changes?.flow).values()];
    return alike.flatMap((own) =>
      own.flatMap(settingsOf).filter((setting) => !own.every((row) => settingsOf(row).includes(setting))),
    );
  });
  // The memory of the baselines is a matter of the machine.
  return new Set(['model', ...swept.map(optionOf).filter((option) => option !== 'memoryMb')]);
}

/** What a flow's trainer says and a row does not use, with what to write instead. */
const UNUSED: [keyof FlowTrainer, string][] = [
  ['reading', 'Say how to read the files with flags such as --rate'],
  ['split', 'Use --split'],
  ['placement', 'Use --threads or --redis'],
];

/** A setting without effect would still be listed as a change to the protocol. */
function requireUsed(flow: Flow, setting: string): void {
  const [[before], [after]] = [trainersOf(flow), trainersOf(flow, { settings: [setting] })];
  const unused = UNUSED.find(([key]) => JSON.stringify(before[key]) !== JSON.stringify(after[key]));
  const remedy = optionOf(setting) === 'startFrom' ? 'Use "myograph evaluate --from"' : unused?.[1];
  if (remedy) throw new MyographError('BAD_OPTION', `Cannot set ${setting} in a reproduction. ${remedy}.`);
}

export function trialOf(experiment: Experiment, row: PaperRow, recordings: RecordingSet, changes: Changes): RowTrial {
  const { flow: example, split, pool, settings = [], withoutLabels, balance, subjects } = protocolOf(experiment, row);
  const flow = readExample(example);
  const allRows = experiment.tables.flatMap(({ rows }) => rows);
  const flows = [...new Set(allRows.map((other) => protocolOf(experiment, other).flow))].map(readExample);
  // A setting for a node that only other rows have is theirs. One that no row has goes on, to be refused.
  const own = (changes.settings ?? []).filter(
    (setting) => hasNodeFor(flow, setting) || !flows.some((other) => hasNodeFor(other, setting)),
  );
  const fixed = own.find((setting) => sweptOptions(experiment).has(optionOf(setting)));
  if (fixed) {
    throw new MyographError(
      'BAD_OPTION',
      `Cannot set ${fixed}: the paper's rows differ in that option. Choose among them with --rows, or use "myograph evaluate".`,
    );
  }
  for (const setting of own) requireUsed(flow, setting);
  const [{ steps, recipe, adaptation }] = trainersOf(flow, { settings: [...settings, ...own] });
  const count = Math.min(subjects ?? Infinity, changes.subjects ?? Infinity, recordings.survey.subjects.length);
  const test = isWithinSubject(parseSplit(split)) ? (changes.split ?? split) : split;
  if (count < 2 && !isWithinSubject(parseSplit(test))) {
    throw new MyographError(
      'BAD_INPUT',
      `The row ${row.id} needs two subjects or more. Give more recordings, or choose other rows with --rows.`,
    );
  }
  const selection = { withoutLabels, balance, subjects: count };
  return { name: row.id, recordings, steps, recipe, adaptation, test, pool, selection, explain: row.explain };
}
