// The levels and correlations that the calibration leads us to expect, for each gesture at several efforts.
import { groupBy, mean, quantile, range } from '../base/arrays';
import { addScaled } from '../numeric/matrix';
import type { Example } from './reference';

/** Shares of the calibration's effort. A weaker gesture is not a scaled one: its quiet channels stay at their noise. */
const EFFORTS = [0.3, 0.55, 1];
/** A channel that differs by more than this, in log level, counts no further against a pattern. */
const OUTLIER = 0.5;
const GAIN_COST = 0.1;

export interface Pattern {
  levels: Float32Array;
  correlations: Float32Array;
}

export interface Match {
  pattern: Pattern;
  /** [ORDERS, channels]: the log level over the pattern's, after the gain that all channels share. */
  residuals: Float32Array;
}

function patternOf(examples: Example[]): Pattern {
  const correlations = new Float32Array(examples[0].correlations.length);
  for (const example of examples) addScaled(correlations, example.correlations, 1 / examples.length);
  const median = (at: number): number =>
    quantile(
      examples.map(({ levels }) => levels[at]),
      0.5,
    );
  return { levels: examples[0].levels.map((_, at) => median(at)), correlations };
}

function patternsOfWearing(examples: Example[]): Pattern[] {
  const gestures = [...groupBy(examples, ({ label }) => label).values()].map(patternOf);
  const noise = range(examples[0].levels.length).map((at) =>
    Math.exp(2 * Math.min(...gestures.map(({ levels }) => levels[at]))),
  );
  return gestures.flatMap(({ levels, correlations }) =>
    EFFORTS.map((effort) => ({
      correlations,
      levels: levels.map((level, at) => Math.log(noise[at] + effort ** 2 * (Math.exp(2 * level) - noise[at])) / 2),
    })),
  );
}

/** Those of the calibration and of the latest adaptation. */
export function patternsOf(examples: Example[]): Pattern[] {
  const wearings = groupBy(examples, ({ wearing }) => wearing);
  const used = new Set([Math.min(...wearings.keys()), Math.max(...wearings.keys())]);
  return [...used].flatMap((wearing) => patternsOfWearing(wearings.get(wearing) ?? []));
}

/** The pattern that most of the `good` channels fit. */
export function bestMatch(patterns: Pattern[], levels: Float32Array, good: readonly number[]): Match {
  const differences = new Float32Array(good.length);
  let best = { pattern: patterns[0], gain: 0, cost: Infinity };
  for (const pattern of patterns) {
    for (let i = 0; i < good.length; i++) differences[i] = levels[good[i]] - pattern.levels[good[i]];
    const gain = centreOf(differences);
    const cost = GAIN_COST * Math.abs(gain) + misfitOf(differences, gain);
    if (cost < best.cost) best = { pattern, gain, cost };
  }
  const { pattern, gain } = best;
  const residuals = new Float32Array(levels.length);
  for (let at = 0; at < levels.length; at++) residuals[at] = levels[at] - pattern.levels[at] - gain;
  return { pattern, residuals };
}

/** The mean distance from the gain, up to `OUTLIER` each. */
function misfitOf(differences: Float32Array, gain: number): number {
  let total = 0;
  for (let i = 0; i < differences.length; i++) {
    const distance = Math.abs(differences[i] - gain);
    // This is twice the smaller of the two, without a branch that the processor would often guess wrong.
    total += distance + OUTLIER - Math.abs(distance - OUTLIER);
  }
  return total / 2 / Math.max(1, differences.length);
}

/** Close to the median, without the cost of sorting: a mean in which far values weigh little. */
function centreOf(values: Float32Array): number {
  let centre = mean(values);
  for (let pass = 0; pass < 3; pass++) {
    let total = 0;
    let weights = 0;
    for (let i = 0; i < values.length; i++) {
      const weight = 1 / (0.05 + (values[i] - centre) ** 2);
      total += weight * values[i];
      weights += weight;
    }
    centre = total / weights;
  }
  return centre;
}
