// Which of a model's gestures is rest, whatever the user called it.
import { isRest } from '../signal/prediction';
import type { Vote } from './read-prediction';

/** A gesture that is this many times weaker than every other is rest. */
const FAR_WEAKER = 4;

/** The names that the cues among a flow's nodes give to rest. */
export function restLabelsIn(nodes: { type: string; restLabel?: unknown }[]): string[] {
  return nodes.flatMap(({ type, restLabel }) => (type === 'emg-cue' && typeof restLabel === 'string' ? restLabel : []));
}

function farWeakest(gestures: string[], ranges: [number, number][]): string | undefined {
  // Among two, one is always the weaker.
  if (ranges.length < 3) return undefined;
  const [weakest, next] = ranges
    .map(([least, greatest], index) => ({ gesture: gestures[index], level: Math.sqrt(least * greatest) }))
    .sort((a, b) => a.level - b.level);
  return FAR_WEAKER * weakest.level < next.level ? weakest.gesture : undefined;
}

/** By a usual name, else by one of `restLabels`, else by its amplitude in training. A model may have none. */
export function restGestureOf(
  { gestures = [], amplitudeRanges = [] }: Pick<Vote, 'gestures' | 'amplitudeRanges'>,
  restLabels: string[] = [],
): string | undefined {
  return (
    gestures.find(isRest) ??
    gestures.find((gesture) => restLabels.includes(gesture)) ??
    farWeakest(gestures, amplitudeRanges)
  );
}
