// Works out from unlabelled signal how the electrodes now lie, and which gesture was held when.
import { range } from '../base/arrays';
import type { Stretches } from '../datasets/stretches';
import { rewire, type Wiring, wiringOf } from '../datasets/wiring';
import type { Layout } from '../signal/graph-types';
import { type Coverage, coverageOf } from './coverage';
import { findHolds, type Hold, measureSignal } from './holds';
import { leadSigns } from './leads';
import { type Match, Matcher } from './matching';
import { nearestWorking, type Placement, placementsOf } from './placements';
import { meanRow, type Reference, whitenerOf } from './reference';
import { isScrambled } from './scrambling';

const LEAST_SEPARATION = { wearer: 0.33, others: 0.15 };
const LEAST_HOLD_SECONDS = 0.5;
/** Of more placements than this, only those that look best at a rough glance are tried in full. */
const MOST_PLACEMENTS = 32;

export interface Candidate extends Match, Coverage {
  placement: Placement;
  /** From the live channels to the model's. */
  wiring: Wiring;
}

export interface Survey {
  holds: Hold[];
  /** The best first. */
  candidates: Candidate[];
  /** The channels seem to be in an order that no placement gives. */
  scrambled: boolean;
}

export function surveySignal(signal: Stretches, reference: Reference, bad: number[], layout?: Layout): Survey {
  const { space, means } = reference;
  const { channels, sampleRate } = space.input;
  const standIns = range(channels).map((channel) =>
    bad.includes(channel) ? nearestWorking(channel, bad, channels, layout) : channel,
  );
  const values = bad.length > 0 ? rewire(signal.values, channels, wiringOf(standIns)) : signal.values;
  const measured = measureSignal({ ...signal, values }, space);
  const leastSamples = sampleRate * Math.min(LEAST_HOLD_SECONDS, reference.holdSeconds / 2);
  const { holds, patterns } = findHolds(measured, space, leastSamples);
  if (holds.length === 0) return { holds, candidates: [], scrambled: false };
  const weights = holds.map(({ weight }) => weight);
  const leastSeparation = LEAST_SEPARATION[reference.of];
  const usual = meanRow(means);

  /** Gives what fits the holds in one order. `start` is an earlier fit in that order, to polish. */
  const fitter = (rough: boolean): ((wiring: Wiring, start?: Match) => Omit<Candidate, 'placement'>) => {
    const whiten = whitenerOf(reference, rough);
    const known = whiten(means);
    const matcher = new Matcher(known);
    return (wiring, start) => {
      const found = whiten(space.rewired(patterns, wiring, bad, usual));
      const { labels, cost } = start ? matcher.polished(found, weights, start) : matcher.match(found, weights);
      return { wiring, labels, cost, ...coverageOf(found, weights, known, labels, leastSeparation) };
    };
  };
  const fit = fitter(false);
  const ranked = (placements: Placement[], fitOf: (sources: number[]) => Omit<Candidate, 'placement'>): Candidate[] =>
    placements.map((placement) => ({ placement, ...fitOf(placement.sources) })).sort((a, b) => a.cost - b.cost);

  let placements = placementsOf(channels, layout);
  if (placements.length > MOST_PLACEMENTS) {
    const roughly = fitter(true);
    const likely = ranked(placements, (sources) => roughly(wiringOf(sources))).slice(0, MOST_PLACEMENTS / 2);
    placements = [...new Set([placements[0], ...likely.map(({ placement }) => placement)])];
  }
  const [first, ...others] = ranked(placements, (sources) =>
    fit({ sources, signs: leadSigns(reference.correlations, measured.correlations, sources, bad) }),
  );
  const best = { ...first, ...fit(first.wiring, first) };
  const scrambled = reference.of === 'wearer' && best.seen.length > 2 && isScrambled(best, fit);
  return { holds, candidates: [best, ...others], scrambled };
}
