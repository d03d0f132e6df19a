// The sample period behind stamps that a computer put on samples as they arrived: late, in bunches or in bursts.
import { mean, sum } from '../base/arrays';

/** Drivers hand over samples at least this often. A longer silence is a pause. */
const LONGEST_BUNCH_SECONDS = 0.5;
/** No EMG is sampled faster, so a shorter step only shows how fast a program wrote. */
const SHORTEST_PERIOD_SECONDS = 5e-5;
/** Unbroken stretches shorter than either would hardly hold a window. */
const SHORTEST_RUN = 32;
const SHORTEST_RUN_SECONDS = 0.05;
const BLOCKS = 16;

export const medianOf = (values: number[]): number => values.toSorted((a, b) => a - b)[(values.length - 1) >> 1];

export interface Steps {
  steps: number[];
  /** A longer one would be a gap. */
  longestStep: number;
  jittered: boolean;
}

/** 0.10000, 0.10001, 0.10002, 0.20000: the time between bunches, if the long steps are that and not gaps. */
export function bunchInterval({ steps, longestStep, jittered }: Steps, unitSeconds = 0): number | undefined {
  const long = steps.filter((step) => step > longestStep);
  const inner = steps.filter((step) => step >= 0 && step <= longestStep);
  if (long.length < 3) return undefined;
  const interval = medianOf(long);
  if (interval * long.length < 0.4 * sum(inner)) return undefined;
  const often = long.length >= 8 && inner.length < SHORTEST_RUN * long.length;
  const soon = unitSeconds > 0 && interval * unitSeconds <= LONGEST_BUNCH_SECONDS;
  const tooFast = mean(inner) * unitSeconds < SHORTEST_PERIOD_SECONDS;
  // Between real gaps, the samples still take most of the time.
  const isBrief = long.length >= 8 && (sum(inner) * unitSeconds) / long.length < SHORTEST_RUN_SECONDS;
  const crowded = (jittered || isBrief) && interval * long.length > 2 * sum(inner);
  return (jittered && often) || (soon && (often || tooFast || crowded)) ? interval : undefined;
}

/** A step of which the next ones make up for `leastShare` is a stall of the computer, and stays. The other jumps become one period. */
function withoutGaps({ steps, longestStep }: Steps, period: number, leastShare: number): number[] {
  const kept = [...steps];
  for (let at = 0; at < steps.length; at++) {
    if (Math.abs(steps[at]) <= longestStep) continue;
    let [end, regained] = [at + 1, 0];
    for (; steps[end] < period / 2 && steps[end] > -2 * steps[at]; end++) regained += period - steps[end];
    if (steps[at] > 0 && regained > leastShare * steps[at]) at = end - 1;
    else kept[at] = period;
  }
  return kept;
}

/** What had piled up in a buffer comes first, all at once. */
function withoutFirstBurst(steps: number[], period: number): number[] {
  let [elapsed, burst] = [0, 0];
  steps.forEach((step, index) => {
    elapsed += step;
    if (elapsed < 0.1 * period * (index + 1)) burst = index + 1;
  });
  return steps.slice(burst);
}

/** The mean step in each of some blocks. A block runs from the end of one bunch to the end of another. */
function blockPeriods(steps: number[]): number[] {
  const period = mean(steps);
  const periods: number[] = [];
  let start = steps.findIndex((step) => step > period);
  for (let end = start; end < steps.length && start >= 0; end++) {
    if (steps[end] <= period || end - start < steps.length / BLOCKS) continue;
    periods.push(mean(steps.slice(start, end)));
    start = end;
  }
  return periods;
}

/** The period on which most of the recording agrees, and its relative uncertainty. `rough` is a first estimate. */
export function steadyPeriod(steps: Steps, rough: number): { period: number; uncertainty: number } | undefined {
  // Many stalls make the first estimate too short, so that they seem to be made up for only in part.
  const better = mean(withoutGaps(steps, rough, 1 / 20));
  const periods = blockPeriods(withoutFirstBurst(withoutGaps(steps, better, 1 / 4), better));
  if (periods.length < 2) return undefined;
  const usual = medianOf(periods);
  const deviation = medianOf(periods.map((period) => Math.abs(period / usual - 1)));
  const agreeing = periods.filter((period) => Math.abs(period / usual - 1) <= Math.max(0.02, 4 * deviation));
  if (!(usual > 0) || agreeing.length < 2) return undefined;
  return { period: mean(agreeing), uncertainty: Math.min(0.05, (3 * deviation) / Math.sqrt(agreeing.length)) };
}
