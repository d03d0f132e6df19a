// How hard the muscles work in a reading, and what it would be at less effort.
import { clamp, quantile } from '../base/arrays';
import { addScaled } from '../numeric/matrix';
import type { Pair } from './meter';
import type { Reading } from './reading';

/** Several guards ask this of each reading, and it takes a sort. */
const efforts = new WeakMap<Reading, number>();

/** The log level of the more active channels. */
export function effortOf(reading: Reading): number {
  const effort = efforts.get(reading) ?? quantile(reading.levels.subarray(0, reading.hum.length), 0.75);
  efforts.set(reading, effort);
  return effort;
}

export function averageReading(readings: Reading[]): Reading {
  const average = (part: keyof Reading): Float32Array => {
    const total = new Float32Array(readings[0][part].length);
    for (const reading of readings) addScaled(total, reading[part], 1 / readings.length);
    return total;
  };
  return { levels: average('levels'), hum: average('hum'), correlations: average('correlations') };
}

/** The muscles' part is scaled by `share`, but the noise of `rest` stays, so the pattern changes too. */
export function weakened(gesture: Reading, rest: Reading, share: number, pairs: readonly Pair[]): Reading {
  const mix = (own: number, atRest: number): number => share ** 2 * own + (1 - share ** 2) * atRest;
  const levels = gesture.levels.map(
    (level, at) => Math.log(mix(Math.exp(2 * level), Math.exp(2 * Math.min(level, rest.levels[at])))) / 2,
  );
  const correlations = gesture.correlations.map((_, pair) => {
    const [a, b] = pairs[pair];
    const part = (of: Reading): number =>
      of.correlations[pair] * Math.exp(of.levels[a] + of.levels[b] - levels[a] - levels[b]);
    return clamp(mix(part(gesture), part(rest)), -1, 1);
  });
  return { levels, hum: gesture.hum, correlations };
}
