// Compares each channel of a reading with what the calibration and the other channels lead us to expect.
import { clamp, quantile, range } from '../base/arrays';
import { evenlySpaced } from '../datasets/sampling';
import { bestMatch, type Match, type Pattern, patternsOf } from './patterns';
import type { Reading } from './reading';
import type { Reference } from './reference';
import { type Signs, type Symptoms, symptomsOf } from './symptoms';

const NEAREST = 2;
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
    const own = evenlySpaced(examples, SELF_TEST_EXAMPLES).map((one) => this.signs(one, one, all).map(symptomsOf));
    this.allowances = all.map((channel) => {
      const scores = (kind: 'loud' | 'quiet'): number[] => own.map((one) => Math.max(0, one[channel][kind]));
      return { loud: quantile(scores('loud'), SELF_TEST_SHARE), quiet: quantile(scores('quiet'), SELF_TEST_SHARE) };
    });
  }

  /** For each channel. Only the `good` ones are compared with. `earlier` is the reading of one span before. */
  examine(reading: Reading, earlier: Reading, good: readonly number[]): Symptoms[] {
    return this.signs(reading, earlier, good).map((signs, channel) => {
      const { loud, quiet, activity } = symptomsOf(signs);
      const allowance = this.allowances[channel];
      return { loud: loud - allowance.loud, quiet: quiet - allowance.quiet, activity };
    });
  }

  private signs(reading: Reading, earlier: Reading, good: readonly number[]): Signs[] {
    const isGood = new Uint8Array(this.bounds.length);
    const comparison = { ...bestMatch(this.patterns, reading.levels, good), reading, earlier, isGood };
    let misfit = 0;
    for (const channel of good) {
      isGood[channel] = 1;
      misfit += Math.abs(comparison.residuals[channel]);
    }
    return this.bounds.map((_, channel) => {
      const others = misfit - isGood[channel] * Math.abs(comparison.residuals[channel]);
      return this.signsOf(channel, comparison, others / Math.max(1, good.length - isGood[channel]));
    });
  }

  private signsOf(channel: number, comparison: Comparison, othersMisfit: number): Signs {
    const { reading, earlier, residuals, isGood } = comparison;
    const { levels } = reading;
    const bounds = this.bounds[channel];
    const nearest = this.reference.neighbours[channel].filter((other) => isGood[other]).slice(0, NEAREST);
    // Amid bad channels, the nearest good one is as good as any other.
    const [first = isGood.indexOf(1), second = first] = nearest;
    const brightness = (at: number): number => residuals[2 * isGood.length + at] - residuals[at];
    const change = (at: number): number => Math.abs(levels[at] - earlier.levels[at]);
    const overTreble = (order: number): number => Math.max(0, trebleOf(reading, channel, order) - bounds.treble[order]);
    const hum = Math.max(0, reading.hum[channel] - bounds.hum);
    const humFall = hum > 0 ? Math.max(0, Math.log(earlier.hum[channel] / reading.hum[channel]) / 2) : 0;
    return {
      excess: residuals[channel] - Math.max(0, residuals[first], residuals[second]),
      shortfall: Math.min(0, residuals[first], residuals[second]) - residuals[channel],
      standsOut: levels[channel] - Math.max(levels[first], levels[second]) - bounds.overNeighbours,
      belowRest: bounds.quietest - levels[channel],
      lostCorrelation: 1 - this.keptCorrelation(channel, comparison),
      brighter: brightness(channel) - Math.max(0, brightness(first), brightness(second)),
      brightest: overTreble(0) + overTreble(1),
      hum,
      change: change(channel),
      neighboursChange: (change(first) + change(second)) / 2,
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
