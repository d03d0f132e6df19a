// The options of a cue protocol, and the steps that they spell out.
import { type Static, Type } from '@sinclair/typebox';
import { range } from '../base/arrays';
import { MyographError } from '../base/errors';
import { option } from '../base/options';
import { parseDirections } from './directions';

const MAX_GESTURES = 256;
const MAX_NAME_LENGTH = 100;
const duration = { unit: 'ms', minimum: 0, maximum: 600_000 };

export const cueSchema = Type.Object({
  gestures: option.text({
    title: 'Gestures',
    description: 'Names separated by commas, in the order of asking. Rest comes before each by itself.',
    default: 'fist, open, flex, extend',
  }),
  directions: Type.Optional(
    option.text({
      title: 'Directions',
      description:
        'For a regression model, in place of Gestures: each output with its gestures for -1 and 1, such as "x: flex / extend, y: fist / open". Each is then asked for with a ramp of effort.',
      placeholder: 'none',
    }),
  ),
  repetitions: option.integer({ title: 'Repetitions', default: 3, minimum: 1, maximum: 100 }),
  holdMs: option.number({ title: 'Hold each for', default: 3000, ...duration }),
  restMs: option.number({ title: 'Rest between', description: '0 leaves the rests out.', default: 2000, ...duration }),
  transitionMs: option.number({
    title: 'Transition',
    description: 'The start of each hold and rest stays unlabelled for this long, while the hand moves.',
    default: 800,
    ...duration,
  }),
  restLabel: option.text({ title: 'Name of rest', default: 'rest', advanced: true }),
  subject: Type.Optional(
    option.text({ title: 'Subject', placeholder: 'As the signal says', description: 'Who is wearing the electrodes.' }),
  ),
});

export type CueOptions = Static<typeof cueSchema>;

export interface CueStep {
  gesture: string;
  /** Counts from 1. */
  repetition: number;
  durationMs: number;
}

function refuse(problem: string): never {
  throw new MyographError('BAD_OPTION', problem);
}

function gesturesOf({ gestures, directions, restLabel, restMs }: CueOptions): string[] {
  const directed = parseDirections(directions, restLabel)?.ofGesture.keys();
  if (directed && restMs === 0) refuse('Option directions needs rests, where every output is 0. Set restMs above 0.');
  const names = [...new Set(directed ?? gestures.split(/[,\n]/).map((name) => name.trim()))].filter(
    (name) => name !== '' && (name !== restLabel || restMs === 0),
  );
  if (names.length === 0) refuse('Option gestures names nothing but rest. List some, such as "fist, open".');
  if (names.length > MAX_GESTURES || names.some((name) => name.length > MAX_NAME_LENGTH)) {
    refuse(`Option gestures takes ${MAX_GESTURES} names of ${MAX_NAME_LENGTH} letters at most. Shorten it.`);
  }
  return names;
}

/** Each repetition goes once through all gestures, so that fatigue and drift spread evenly over them. */
export function stepsOf(options: CueOptions): CueStep[] {
  const { holdMs, restMs, transitionMs, restLabel } = options;
  if (holdMs <= transitionMs || (restMs > 0 && restMs <= transitionMs)) {
    refuse(`A transition of ${transitionMs} ms leaves nothing to label. Make holdMs and restMs longer than it.`);
  }
  const round = gesturesOf(options).flatMap((gesture) => [
    ...(restMs > 0 ? [{ gesture: restLabel, durationMs: restMs }] : []),
    { gesture, durationMs: holdMs },
  ]);
  return range(options.repetitions).flatMap((index) => round.map((step) => ({ ...step, repetition: index + 1 })));
}
