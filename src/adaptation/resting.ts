// Finds gestures that were not made, but whose name went to a restless stretch of rest.
import { mean, range, sum } from '../base/arrays';
import { type Matrix, rowOf } from '../numeric/matrix';
import type { Hold } from './holds';
import type { Reference } from './reference';

/** A gesture rises above rest by at least this share of what it did in the calibration, in log amplitude. */
const LEAST_RISE = 0.25;
/** A gesture that was less than twice as strong as rest cannot be told from it by its level. */
const LEAST_KNOWN_RISE = Math.LN2;

/** The mean log amplitude of each pattern. */
export const levelsOf = (patterns: Matrix, channels: number): number[] =>
  range(patterns.rows).map((row) => mean([...rowOf(patterns, row).subarray(0, channels)]));

/** The labels whose holds are hardly stronger than those of `rest`. Learning them would move the hand at rest. */
export function restingLabels(
  { holds, levels, labels }: { holds: Hold[]; levels: number[]; labels: number[] },
  { of, means, space }: Reference,
  rest: number,
): number[] {
  // How strong other people's gestures were says little about a stranger's.
  if (of === 'others' || !labels.includes(rest)) return [];
  const known = levelsOf(means, space.input.channels);
  const found = (label: number): number => {
    const rows = range(holds.length).filter((row) => labels[row] === label);
    return sum(rows.map((row) => holds[row].weight * levels[row])) / sum(rows.map((row) => holds[row].weight));
  };
  return [...new Set(labels)].filter((label) => {
    const knownRise = known[label] - known[rest];
    return knownRise >= LEAST_KNOWN_RISE && found(label) - found(rest) < LEAST_RISE * knownRise;
  });
}
