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
  if (holds.length === 0) return { holds, candidates: [] };
  const weights = holds.map(({ weight }) => weight);
  const leastSeparation = LEAST_SEPARATION[reference.of];
  const usual = meanRow(means);

  const ranked = (tried: { placement: Placement; wiring: Wiring }[], rough: boolean): Candidate[] => {
    const whiten = whitenerOf(reference, rough);
    const known = whiten(means);
    const matcher = new Matcher(known);
    const matched = tried.map(({ placement, wiring }) => {
      const found = whiten(space.rewired(patterns, wiring, bad, usual));
      return { placement, wiring, found, match: matcher.match(found, weights) };
    });
    matched.sort((a, b) => a.match.cost - b.match.cost);
    return matched.map(({ placement, wiring, found, match: first }, rank): Candidate => {
      const match = rough || rank > 0 ? first : matcher.polished(found, weights, first);
      return { placement, wiring, ...match, ...coverageOf(found, weights, known, match.labels, leastSeparation) };
    });
  };
  const all = placementsOf(channels, layout).map((placement) => ({ placement, wiring: wiringOf(placement.sources) }));
  const likely = all.length > MOST_PLACEMENTS ? ranked(all, true).slice(0, MOST_PLACEMENTS / 2) : all;
  const placements = new Set([all[0], ...likely].map(({ placement }) => placement));
  const signed = [...placements].map((placement) => {
    const { sources } = placement;
    return {
      placement,
      wiring: { sources, signs: leadSigns(reference.correlations, measured.correlations, sources, bad) },
    };
  });
  return { holds, candidates: ranked(signed, false) };
}
