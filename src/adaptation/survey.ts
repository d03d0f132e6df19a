// Works out from unlabelled signal how the electrodes now lie, and which gesture was held when.
import { range, sum } from '../base/arrays';
import { RecentCache } from '../base/recent-cache';
import type { Stretches } from '../datasets/stretches';
import { rewire, type Wiring, wiringOf } from '../datasets/wiring';
import { type Matrix, pickRows } from '../numeric/matrix';
import type { Layout } from '../signal/graph-types';
import { type Coverage, coverageOf } from './coverage';
import { findHolds, type Hold, measureSignal } from './holds';
import { leadSigns } from './leads';
import { type Match, Matcher } from './matching';
import { nearestWorking, type Placement, placementsOf } from './placements';
import { type Reference, whitenerOf } from './reference';
import { levelsOf } from './resting';
import { isScrambled } from './scrambling';
import { straysAmong } from './strays';

const LEAST_SEPARATION = { wearer: 0.33, others: 0.15 };
const LEAST_HOLD_SECONDS = 0.5;
/** Of more placements than this, only those that look best at a rough glance are tried in full. */
const MOST_PLACEMENTS = 32;
/** In the matching's cost: how much better an order must fit than another, for that not to be chance. */
export const LEAST_LEAD = 15;
/** What a new order needs over the old one. A stranger fits every order poorly, so chance counts for more. */
const LEAD_TO_MOVE = { wearer: LEAST_LEAD, others: 25 };

export interface Candidate extends Match, Coverage {
  placement: Placement;
  /** From the live channels to the model's. */
  wiring: Wiring;
}

export interface Survey {
  holds: Hold[];
  /** The log amplitude of each. */
  levels: number[];
  /** The best first. */
  candidates: Candidate[];
  /** The channels seem to be in an order that no placement gives. */
  scrambled: boolean;
  /** How much was held but is like no gesture. It is not among the holds. */
  straySeconds: number;
}

/** The calibrated gestures as they look without some channels. */
interface View {
  whiten(patterns: Matrix): Matrix<Float64Array>;
  known: Matrix<Float64Array>;
  matcher: Matcher;
}

function viewOf(reference: Reference, without: number[], rough: boolean): View {
  const whiten = whitenerOf(reference, without, rough);
  const known = whiten(reference.means);
  return { whiten, known, matcher: new Matcher(known) };
}

/** Where these live channels are among the model's. */
const placesOf = (channels: number[], { sources }: Wiring): number[] =>
  range(sources.length).filter((place) => channels.includes(sources[place]));

/** The holds of a signal, with the mean pattern of each, and the mean correlation of each two channels. */
interface Heard {
  holds: Hold[];
  patterns: Matrix;
  correlations: Float64Array;
}

/** `strays` are the holds that even the best order leaves unlike every gesture. */
function surveyHolds(
  { holds, patterns, correlations }: Heard,
  reference: Reference,
  bad: number[],
  layout?: Layout,
): Omit<Survey, 'straySeconds'> & { strays: number[] } {
  const { space } = reference;
  const { channels } = space.input;
  const weights = holds.map(({ weight }) => weight);
  const leastSeparation = LEAST_SEPARATION[reference.of];

  /** Gives what fits the holds in one order. `start` is an earlier fit in that order, to polish. */
  const fitter = (rough: boolean): ((wiring: Wiring, start?: Match) => Omit<Candidate, 'placement'>) => {
    const views = new RecentCache<View>(MOST_PLACEMENTS);
    return (wiring, start) => {
      const without = placesOf(bad, wiring);
      const { whiten, known, matcher } = views.get(without.join(), () => viewOf(reference, without, rough));
      const found = whiten(space.rewired(patterns, wiring));
      const { labels, cost } = start ? matcher.polished(found, weights, start) : matcher.match(found, weights);
      return { wiring, labels, cost, ...coverageOf(found, weights, known, labels, leastSeparation) };
    };
  };
  const fit = fitter(false);
  let placements = placementsOf(channels, layout);
  const [unchanged] = placements;
  // Opposite gestures on opposite electrodes fit a mirror image just as well, but under each other's names.
  const rankOf = ({ cost, placement }: Candidate): number =>
    cost - (placement === unchanged ? LEAD_TO_MOVE[reference.of] : 0);
  const ranked = (placements: Placement[], fitOf: (sources: number[]) => Omit<Candidate, 'placement'>): Candidate[] =>
    placements.map((placement) => ({ placement, ...fitOf(placement.sources) })).sort((a, b) => rankOf(a) - rankOf(b));

  if (placements.length > MOST_PLACEMENTS) {
    const roughly = fitter(true);
    const likely = ranked(placements, (sources) => roughly(wiringOf(sources))).slice(0, MOST_PLACEMENTS / 2);
    placements = [...new Set([unchanged, ...likely.map(({ placement }) => placement)])];
  }
  const [first, ...others] = ranked(placements, (sources) =>
    fit({ sources, signs: leadSigns(reference.correlations, correlations, sources, bad) }),
  );
  const best = { ...first, ...fit(first.wiring, first) };
  const scrambled = reference.of === 'wearer' && best.seen.length > 2 && isScrambled(best, fit);
  const { whiten, known } = viewOf(reference, placesOf(bad, best.wiring), false);
  const levels = levelsOf(patterns, channels);
  const strays = straysAmong(whiten(space.rewired(patterns, best.wiring)), known, best.labels, levels);
  return { holds, levels, candidates: [best, ...others], scrambled, strays };
}

export function surveySignal(signal: Stretches, reference: Reference, bad: number[], layout?: Layout): Survey {
  const { space } = reference;
  const { channels, sampleRate } = space.input;
  // These serve only to find the holds. A neighbour's pattern is no guide to which gesture a hold is.
  const standIns = range(channels).map((channel) =>
    bad.includes(channel) ? nearestWorking(channel, bad, channels, layout) : channel,
  );
  const values = bad.length > 0 ? rewire(signal.values, channels, wiringOf(standIns)) : signal.values;
  const measured = measureSignal({ ...signal, values }, space);
  const leastSamples = sampleRate * Math.min(LEAST_HOLD_SECONDS, reference.holdSeconds / 2);
  const { holds, patterns } = findHolds(measured, space, leastSamples);
  if (holds.length === 0) return { holds, levels: [], candidates: [], scrambled: false, straySeconds: 0 };
  const all = surveyHolds({ holds, patterns, correlations: measured.correlations }, reference, bad, layout);
  if (all.strays.length === 0) return { ...all, straySeconds: 0 };

  // The strays had a say in the order, the signs and the names, so all of these are found again.
  const rows = range(holds.length).filter((row) => !all.strays.includes(row));
  const left = rows.map((row) => holds[row]);
  const starts = measured.runs
    .flatMap((run) => run.starts)
    .filter((start) =>
      left.some((hold) => start >= hold.firstSample && start + space.samples <= hold.firstSample + hold.samples),
    );
  const { correlations } = space.measure(values, starts);
  return {
    ...surveyHolds({ holds: left, patterns: pickRows(patterns, rows), correlations }, reference, bad, layout),
    straySeconds: sum(all.strays.map((row) => holds[row].samples)) / sampleRate,
  };
}
