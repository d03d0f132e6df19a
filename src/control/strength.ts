// How hard a gesture is made: the place of a window's amplitude in the range that the gesture had in training.
import { isRest } from '../signal/prediction';
import type { DecisionOptions } from './decision-options';
import type { Vote } from './read-prediction';
import { restGestureOf } from './rest-gesture';

export function strengthOf(gesture: string, vote: Vote, options: DecisionOptions): number {
  const { amplitude, amplitudeRanges, gestures = [gesture] } = vote;
  const { strengthFrom, strengthTo, safeGesture, restLabels } = options;
  const rest = restGestureOf({ gestures, amplitudeRanges }, restLabels);
  if (isRest(gesture) || gesture === rest || gesture === safeGesture) return 0;
  if (amplitude === undefined || !amplitudeRanges) return 1;
  // A model that was swapped in may not know the gesture.
  const [least, greatest] = amplitudeRanges[gestures.indexOf(gesture)] ?? [Infinity, Infinity];
  if (greatest <= least) return amplitude >= least ? 1 : 0;
  const place = (amplitude - least) / (greatest - least);
  return Math.min(1, Math.max(0, (place - strengthFrom) / (strengthTo - strengthFrom)));
}
