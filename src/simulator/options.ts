// What the simulator performs, and on what electrodes.
import { type Static, Type } from '@sinclair/typebox';
import { MyographError } from '../base/errors';
import { option } from '../base/options';
import { playbackOptions } from '../signal/playback';
import { troubleSchema } from './trouble-options';

export const MAX_GESTURES = 128;
export const MAX_NAME_LENGTH = 200;
const MAX_ELECTRODES = 256;

const inProtocol = { showWhen: { mode: ['protocol'] } };
const durationMs = { unit: 'ms', maximum: 600_000 };
const microvolts = { unit: 'µV RMS', minimum: 0, maximum: 10_000, advanced: true };

export const simulatorSchema = Type.Object({
  mode: option.choice(
    { protocol: 'Labelled repetitions of each gesture', prompts: 'Follow prompts, for ever' },
    { title: 'Perform', default: 'protocol' },
  ),
  rows: option.integer({ title: 'Rows', description: 'Along the forearm.', default: 4, minimum: 1, maximum: 64 }),
  columns: option.integer({ title: 'Columns', description: 'Across it.', default: 8, minimum: 1, maximum: 64 }),
  sampleRate: option.number({ title: 'Sample rate', unit: 'Hz', default: 1000, minimum: 100, maximum: 10_000 }),
  gestures: option.text({
    title: 'Gestures',
    description: "Names with commas between. A gesture's place in the list decides its muscles.",
    default: 'fist, open, flex, extend',
  }),
  repetitions: option.integer({ title: 'Repetitions', default: 4, minimum: 1, maximum: 10_000, ...inProtocol }),
  gestureMs: option.number({ title: 'Hold', default: 2000, minimum: 10, ...durationMs }),
  restMs: option.number({
    title: 'Rest',
    description: 'Before each gesture, labelled "rest". 0 leaves it out.',
    default: 1000,
    minimum: 0,
    ...durationMs,
  }),
  subject: option.integer({
    title: 'Subject',
    description: 'The same seed and subject is the same person.',
    default: 1,
    minimum: 1,
    maximum: 10_000,
  }),
  subjects: option.integer({
    title: 'Subjects',
    description: 'How many people, one after another, starting with that one.',
    default: 1,
    minimum: 1,
    maximum: 1000,
    ...inProtocol,
  }),
  session: option.integer({
    title: 'Session',
    description: 'Another session is the same person making new repetitions: train on 1, test on 2.',
    default: 1,
    minimum: 1,
    maximum: 10_000,
  }),
  mainsHz: option.number({ title: 'Mains', unit: 'Hz', default: 50, minimum: 0, maximum: 1000, advanced: true }),
  hum: option.number({ title: 'Hum', default: 10, ...microvolts }),
  noise: option.number({ title: 'Noise', default: 5, ...microvolts }),
  seed: option.integer({ title: 'Seed', default: 1, minimum: 0, maximum: 2 ** 32 - 1, advanced: true }),
  ...playbackOptions,
  ...troubleSchema.properties,
});

export type SimulatorOptions = Static<typeof simulatorSchema>;

/** Refuses what the schema cannot, and returns the gestures' names. */
export function checkedGestures({ gestures, rows, columns }: SimulatorOptions): string[] {
  if (rows * columns > MAX_ELECTRODES) {
    throw new MyographError(
      'BAD_OPTION',
      `The simulator has at most ${MAX_ELECTRODES} electrodes, not ${rows} x ${columns}. Use fewer.`,
    );
  }
  const names = gestures
    .split(/[,\n]/)
    .map((name) => name.trim())
    .filter(Boolean);
  const distinct = new Set(names).size === names.length;
  if (
    !distinct ||
    names.length === 0 ||
    names.length > MAX_GESTURES ||
    names.some((name) => name.length > MAX_NAME_LENGTH)
  ) {
    throw new MyographError(
      'BAD_OPTION',
      `Option gestures needs 1 to ${MAX_GESTURES} different names of at most ${MAX_NAME_LENGTH} characters. Type them with commas between.`,
    );
  }
  return names;
}
