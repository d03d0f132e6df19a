// Cuts unlabelled signal into holds: spans in which the pattern stays the same, as it does while a gesture is held.
import { median, range } from '../base/arrays';
import type { Stretches } from '../datasets/stretches';
import { addScaled, dot, type Matrix, rowOf, zeros } from '../numeric/matrix';
import type { PatternSpace } from './patterns';
import { meanRow } from './reference';

/** From one pattern to the next, as a share of its window. */
const STEP_SHARE = 0.4;
/** Patterns this far apart share no samples. */
const APART = 3;
/** A new hold must explain this many times the variance of one pattern. */
const CUT_COST = 8;
const MOST_PATTERNS = 60;
/** A hold of this many patterns counts in full. */
const FULL_PATTERNS = 20;

export interface Hold {
  /** In the signal's `values`. */
  firstSample: number;
  samples: number;
  /** From 0 to 1. */
  weight: number;
}

export interface Measured {
  /** For each stretch, its patterns and where their windows start. */
  runs: { starts: number[]; patterns: Matrix<Float64Array> }[];
  correlations: Float64Array;
}

export function measureSignal({ stretches, values }: Stretches, space: PatternSpace): Measured {
  const step = Math.max(1, Math.round(STEP_SHARE * space.samples));
  const correlations = new Float64Array(space.input.channels ** 2);
  let first = 0;
  const runs = stretches.map(({ samples }) => {
    const starts = range(Math.floor((samples - space.samples) / step) + 1).map((index) => first + index * step);
    const measured = space.measure(values, starts);
    addScaled(correlations, measured.correlations, (samples * space.input.channels) / values.length);
    first += samples;
    return { starts, patterns: measured.patterns };
  });
  return { runs, correlations };
}

/** How much each feature varies while nothing changes. The median passes over the changes. */
function noiseDeviations({ runs }: Measured, width: number): number[] {
  /** The median of |a - b| for two draws of a unit normal. */
  const MEDIAN_GAP = 0.954;
  return range(width).map((feature) => {
    const gaps = runs.flatMap(({ patterns: { rows, data } }) =>
      range(rows - APART).map((row) => Math.abs(data[(row + APART) * width + feature] - data[row * width + feature])),
    );
    return Math.max(1e-2, median(gaps) / MEDIAN_GAP || 0);
  });
}

/** The cuts with the least squared error plus a cost for each: optimal partitioning (Jackson et al. 2005). */
function partition({ rows, columns, data }: Matrix, deviations: number[]): [number, number][] {
  const sums = zeros(rows + 1, columns);
  for (let i = 0; i < data.length; i++) sums.data[i + columns] = sums.data[i] + data[i] / deviations[i % columns];
  const [costs, cuts] = [[0], [0]];
  const total = new Float64Array(columns);
  for (let end = 1; end <= rows; end++) {
    costs[end] = Infinity;
    for (let start = Math.max(0, end - MOST_PATTERNS); start < end; start++) {
      total.set(rowOf(sums, end));
      addScaled(total, rowOf(sums, start), -1);
      const cost = costs[start] + CUT_COST * columns - dot(total, total) / (end - start);
      if (cost < costs[end]) [costs[end], cuts[end]] = [cost, start];
    }
  }
  const spans: [number, number][] = [];
  for (let end = rows; end > 0; end = cuts[end]) spans.unshift([cuts[end], end]);
  return spans;
}

/** The holds of at least `leastSamples`, and the mean pattern of each. */
export function findHolds(
  measured: Measured,
  space: PatternSpace,
  leastSamples: number,
): { holds: Hold[]; patterns: Matrix<Float64Array> } {
  const deviations = noiseDeviations(measured, space.width);
  const found = measured.runs.flatMap(({ starts, patterns }) =>
    partition(patterns, deviations).flatMap(([start, end]) => {
      // The windows at a hold's ends reach into its neighbours.
      const margin = end - start > APART + 1 ? 1 : 0;
      const rows = range(end - start - 2 * margin).map((index) => start + margin + index);
      const firstSample = starts[rows[0]];
      const samples = starts[end - 1 - margin] + space.samples - firstSample;
      const weight = Math.min(1, (end - start) / FULL_PATTERNS);
      return samples < leastSamples ? [] : { hold: { firstSample, samples, weight }, pattern: meanRow(patterns, rows) };
    }),
  );
  const patterns = zeros(found.length, space.width);
  for (const [row, { pattern }] of found.entries()) rowOf(patterns, row).set(pattern);
  return { holds: found.map(({ hold }) => hold), patterns };
}
