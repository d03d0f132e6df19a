// What a column of times says about the sample rate and about gaps.
import { sum } from '../../base/arrays';
import { bunchInterval, type Steps, steadyPeriod } from '../host-stamps';
import { stepsOf } from '../trends';

/** A step below this is in seconds: in milliseconds it would mean more than 50 kHz. */
const LONGEST_STEP_IN_SECONDS = 0.0201;
/** A computer's stamps on arriving samples give the rate only about this closely. */
const JITTERED_TOLERANCE = 0.005;

export const DATE: RegExp = /^\d{1,4}([-./])\d\d?\1\d{2,4}$/;

export interface Clock {
  /** Absent where the unit of time is not clear. */
  sampleRate?: number;
  /** Between samples, in the column's unit. */
  period: number;
  /** A longer step than this, forward or back, is a gap. */
  longestStep: number;
  /** Whether a step back is only the jitter of a computer's stamps. */
  jittered: boolean;
  /** Jumps come so often that the steps between them may show only how fast a computer caught up. */
  jumpsOften?: boolean;
}

export function secondsPerUnit(unit: string | undefined): number | undefined {
  const match = /^(n|nano|u|µ|μ|micro|m|milli)?(s|secs?|sek|seconds?)$|^(milli|micro)s$/.exec(
    unit?.toLowerCase() ?? '',
  );
  if (!match) return undefined;
  const prefix = match[3] ?? match[1];
  if (!prefix) return 1;
  if (prefix.startsWith('n')) return 1e-9;
  return prefix === 'm' || prefix === 'milli' ? 1e-3 : 1e-6;
}

/** Seconds in "12:00:53.329", "00:53,3" or a date with a time; NaN for anything else. */
export function clockSeconds(text: string): number {
  const match =
    /^(?:(.{6,20}?)[T\s_]+)?(?:(\d{1,2}):)?(\d{1,2}):(\d\d)(?:[.,:](\d+))?\s*([ap]m)?\s*(?:Z|UTC|[+-]\d\d:?\d\d)?$/i.exec(
      text,
    );
  if (!match) return Number.NaN;
  // The date is left aside: its order of day and month is unknown, and midnight is handled as a wrap.
  const [, , hours = '0', minutes, seconds, fraction = '0', half] = match;
  const hour = half ? (Number(hours) % 12) + (/p/i.test(half) ? 12 : 0) : Number(hours);
  return 3600 * hour + 60 * Number(minutes) + Number(`${seconds}.${fraction}`);
}

export function isClock(text: string): boolean {
  return !Number.isNaN(clockSeconds(text));
}

/** Times since 1970 show their unit by their size. */
function guessUnit(first: number, period: number): number | undefined {
  const epochUnit = [1, 1e-3, 1e-6, 1e-9].find((unit) => first * unit > 9e8 && first * unit < 5e9);
  if (epochUnit && period * epochUnit < 0.5) return epochUnit;
  return period < LONGEST_STEP_IN_SECONDS ? 1 : undefined;
}

/** The simplest number within a relative tolerance, so that stamps rounded to 0.488 ms give 2048 Hz. */
function simplestNear(rate: number, tolerance: number): number {
  const rounded = (digits: number): number => Number(rate.toPrecision(digits));
  const candidates = [rounded(1), 2 ** Math.round(Math.log2(rate)), ...[2, 3, 4, 5, 6].map(rounded)];
  return candidates.find((candidate) => Math.abs(candidate / rate - 1) <= tolerance) ?? rounded(7);
}

/** The steps of a device's clock are even but for gaps. A computer's are not, and it takes a longer one to be a gap. */
function stepsIn(times: number[], unitSeconds?: number): (Steps & { median: number; forward: number }) | undefined {
  const steps = stepsOf(times);
  const forward = steps.filter((step) => step > 0).sort((a, b) => a - b);
  if (forward.length === 0) return undefined;
  const median = forward[(forward.length - 1) >> 1];
  const uneven = steps.filter((step) => step >= 0 && Math.abs(step / median - 1) > 0.45 && step < 4 * median);
  const jittered = uneven.length > Math.max(1, steps.length / 200) || steps.includes(0);
  const longestStep = jittered ? 5 * forward[Math.floor(0.9 * (forward.length - 1))] : 1.5 * median;
  const found = { steps, longestStep, jittered, median, forward: forward.length };
  const interval = bunchInterval(found, unitSeconds ?? guessUnit(times[0], median));
  return interval ? { ...found, jittered: true, longestStep: 5 * interval } : found;
}

export function clockOf(times: number[], unitSeconds?: number): Clock {
  const found = stepsIn(times, unitSeconds);
  if (!found) return { period: 0, longestStep: Infinity, jittered: true };
  const { steps, longestStep, jittered, median } = found;
  const kept = steps.filter((step) => step <= longestStep && step >= (jittered ? -median : median / 2));
  const meanStep = sum(kept) / kept.length;
  const steady = jittered && meanStep > 0 ? steadyPeriod(found, meanStep) : undefined;
  const period = steady?.period ?? meanStep;
  const unit = unitSeconds ?? guessUnit(times[0], period);
  // Stamps that change once or twice, such as whole seconds in a short file, cannot give a rate.
  if (!unit || !(period > 0) || (jittered && found.forward < 8)) return { period, longestStep, jittered };

  const spread = kept.reduce((widest, step) => Math.max(widest, Math.abs(step - meanStep)), 0);
  const runs = 1 + steps.length - kept.length;
  const tolerance = Math.max(Math.min(0.05, (2 * spread * runs) / sum(kept) + 1e-7), jittered ? JITTERED_TOLERANCE : 0);
  let sampleRate = simplestNear(1 / (meanStep * unit), tolerance);
  // Bursts and stalls pull the mean away from what most of the recording shows. Few stamps prove little either way.
  const chance = Math.max(2 * JITTERED_TOLERANCE, steady?.uncertainty ?? 0, 6 / steps.length);
  if (steady && Math.abs(sampleRate * period * unit - 1) > chance) {
    sampleRate = simplestNear(1 / (period * unit), Math.max(JITTERED_TOLERANCE, steady.uncertainty));
  }
  return { sampleRate, period, longestStep, jittered, jumpsOften: runs > 8 && sum(steps) > 1.25 * sum(kept) };
}
