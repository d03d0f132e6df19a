// The graded efforts that a prompt asks of the simulated person.
import { MyographError } from '../base/errors';
import { isRecord } from '../base/json';
import { isRest } from '../signal/prediction';

/** Gestures that are made at once, the strongest first. None is rest. */
export type Efforts = [gesture: string, effort: number][];

/** From `gesture` with its `effort`, or from `efforts` by gesture. Undefined for a prompt with neither. */
export function effortsIn({ gesture, effort, efforts }: Record<string, unknown>): Efforts | undefined {
  if (effort === undefined && efforts === undefined) return undefined;
  const asked = isRecord(efforts) ? Object.entries(efforts) : [[gesture, effort]];
  const checked = asked.map(([name, value]): Efforts[number] => {
    if (typeof name === 'string' && typeof value === 'number' && value >= 0 && value <= 1) return [name, value];
    throw new MyographError('BAD_INPUT', 'An effort must be from 0 to 1, as in "efforts": {"flex": 0.5}. Correct it.');
  });
  return checked.filter(([name]) => !isRest(name)).sort(([, a], [, b]) => b - a);
}
