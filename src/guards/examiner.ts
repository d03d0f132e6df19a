// Compares each channel of a reading with what the calibration and the other channels lead us to expect.
import { clamp, quantile, range } from '../base/arrays';
import { evenlySpaced } from '../datasets/sampling';
import { bestMatch, type Match, type Pattern, patternsOf } from './patterns';
import type { Reading } from './reading';
import type { Reference } from './reference';
import { type Signs, type Symptoms, symptomsOf } from './symptoms';

/** A bound is what this share of the calibration stayed within. */
const BOUND_SHARE = 0.98;
const CHANCE_HUM_SHARE = 0.3;
/** Added to sums of squared correlations, so that a channel that never had any counts as unchanged. */
const CHANCE_CORRELATION = 0.05;
const SELF_TEST_EXAMPLES = 200;
const SELF_TEST_SHARE = 0.95;

interface Bounds {
  quietest: number;
  overNeighbours: number;
  /** Of the first difference over the signal, and of the second over the first. */
  treble: [number, number];
  hum: number;
}

/** What the channels of one reading share. */
interface Comparison extends Match {
  reading: Reading;
  earlier: Reading;
  isGood: Uint8Array;
}

const trebleOf = ({ levels, hum }: Reading, channel: number, order: number): number =>
  levels[(order + 1) * hum.length + channel] - levels[order * hum.length + channel];

const brightnessOf = ({ residuals, isGood }: Comparison, channel: number): number =>
  residuals[2 * isGood.length + channel] - residuals[channel];

const changeOf = ({ reading, earlier }: Comparison, channel: number): number =>
  Math.abs(reading.levels[channel] - earlier.levels[channel]);

function nearestGood(neighbours: number[], isGood: Uint8Array, except = -1): number | undefined {
  for (const other of neighbours) if (isGood[other] && other !== except) return other;
  return undefined;
}

function boundsOf({ examples, neighbours }: Reference, channel: number): Bounds {
  const [first = channel, second = first] = neighbours[channel];
  const bound = (measure: (reading: Reading) => number): number => quantile(examples.map(measure), BOUND_SHARE);
  const treble = (order: number): number => bound((reading) => trebleOf(reading, channel, order));
  return {
    quietest: -bound(({ levels }) => -levels[channel]),
    overNeighbours: bound(({ levels }) => levels[channel] - Math.max(levels[first], levels[second])),
    treble: [treble(0), treble(1)],
    hum: bound(({ hum }) => Math.max(CHANCE_HUM_SHARE, hum[channel])),
  };
}

export class Examiner {
  private readonly patterns: Pattern[];
  private readonly bounds: Bounds[];
  private readonly pairsOf: { pair: number; other: number }[][];
  /** What the calibration itself scores, so that a channel that was always odd is not blamed for it. */
  private readonly allowances: { loud: number; quiet: number }[];

  constructor(private readonly reference: Reference) {
    const { examples, meter } = reference;
    const all = range(meter.channels);
    this.patterns = patternsOf(examples);
    this.bounds = all.map((channel) => boundsOf(reference, channel));
    this.pairsOf = all.map(() => []);
    for (const [pair, [a, b]] of meter.pairs.entries()) {
      this.pairsOf[a].push({ pair, other: b });
      this.pairsOf[b].push({ pair, other: a });
    }
    const own = evenlySpaced(examples, SELF_TEST_EXAMPLES).map((one) => this.symptoms(one, one, all));
    this.allowances = all.map((channel) => {
      const scores = (kind: 'loud' | 'quiet'): number[] => own.map((one) => Math.max(0, one[channel][kind]));
      return { loud: quantile(scores('loud'), SELF_TEST_SHARE), quiet: quantile(scores('quiet'), SELF_TEST_SHARE) };
    });
  }

  /** For each channel. Only the `good` ones are compared with. `earlier` is the reading of one span before. */
  examine(reading: Reading, earlier: Reading, good: readonly number[]): Symptoms[] {
    const all = this.symptoms(reading, earlier, good);
    for (let channel = 0; channel < all.length; channel++) {
      all[channel].loud -= this.allowances[channel].loud;
      all[channel].quiet -= this.allowances[channel].quiet;
    }
    return all;
  }

  private symptoms(reading: Reading, earlier: Reading, good: readonly number[]): Symptoms[] {
    const isGood = new Uint8Array(this.bounds.length);
    const { pattern, residuals } = bestMatch(this.patterns, reading.levels, good);
    const comparison = { pattern, residuals, reading, earlier, isGood };
    let misfit = 0;
    for (const channel of good) {
      isGood[channel] = 1;
      misfit += Math.abs(residuals[channel]);
    }
    return this.bounds.map((_, channel) => {
      const others = misfit - isGood[channel] * Math.abs(residuals[channel]);
      return symptomsOf(this.signsOf(channel, comparison, others / Math.max(1, good.length - isGood[channel])));
    });
  }

  private signsOf(channel: number, comparison: Comparison, othersMisfit: number): Signs {
    const { reading, earlier, residuals, isGood } = comparison;
    const { levels } = reading;
    const bounds = this.bounds[channel];
    const neighbours = this.reference.neighbours[channel];
    // Amid bad channels, the nearest good one is as good as any other.
    const first = nearestGood(neighbours, isGood) ?? isGood.indexOf(1);
    const second = nearestGood(neighbours, isGood, first) ?? first;
    const hum = Math.max(0, reading.hum[channel] - bounds.hum);
    const humFall = hum > 0 ? Math.max(0, Math.log(earlier.hum[channel] / reading.hum[channel]) / 2) : 0;
    return {
      excess: residuals[channel] - Math.max(0, residuals[first], residuals[second]),
      shortfall: Math.min(0, residuals[first], residuals[second]) - residuals[channel],
      standsOut: levels[channel] - Math.max(levels[first], levels[second]) - bounds.overNeighbours,
      belowRest: bounds.quietest - levels[channel],
      lostCorrelation: 1 - this.keptCorrelation(channel, comparison),
      brighter:
        brightnessOf(comparison, channel) -
        Math.max(0, brightnessOf(comparison, first), brightnessOf(comparison, second)),
      brightest:
        Math.max(0, trebleOf(reading, channel, 0) - bounds.treble[0]) +
        Math.max(0, trebleOf(reading, channel, 1) - bounds.treble[1]),
      hum,
      change: changeOf(comparison, channel),
      neighboursChange: (changeOf(comparison, first) + changeOf(comparison, second)) / 2,
      fall: earlier.levels[channel] - levels[channel] + humFall,
      othersMisfit,
    };
  }

  /** Half by the expected pairs and signs, and half by size alone, since another movement has other signs. */
  private keptCorrelation(channel: number, { reading, pattern, isGood }: Comparison): number {
    let expected = CHANCE_CORRELATION;
    let shared = CHANCE_CORRELATION;
    let found = CHANCE_CORRELATION;
    for (const { pair, other } of this.pairsOf[channel]) {
      if (!isGood[other]) continue;
      expected += pattern.correlations[pair] ** 2;
      shared += pattern.correlations[pair] * reading.correlations[pair];
      found += reading.correlations[pair] ** 2;
    }
    return (clamp(shared / expected, 0, 1.2) + Math.min(Math.sqrt(found / expected), 1.5)) / 2;
  }
}
