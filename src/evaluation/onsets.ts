// When a muscle really started, which is some time after its cue. This looks both ways in time, so it only scores.
import { medianInPlace } from '../signal/filters/median';

const SMOOTHING_MS = 50;
const QUIET_MS = 150;
/** A person may start this long before or after the cue. */
const REACTION_MS = 1000;
/** The resting level is taken between these times before the cue. */
const BASELINE_MS = { from: 2000, to: 500 };
const THRESHOLD_SHARE = 0.25;
const LEAST_RISE = 2;

/** In samples: a gesture is cued from `start` up to `end`, and the one before it ended at `restFrom`. */
export interface Cued {
  restFrom: number;
  start: number;
  end: number;
}

/** The centred moving mean of the rectified signal. */
export function envelopeOf(rectified: ArrayLike<number>, sampleRate: number): Float64Array {
  const width = Math.max(1, Math.floor((SMOOTHING_MS * sampleRate) / 1000));
  const sums = new Float64Array(rectified.length + 1);
  for (let i = 0; i < rectified.length; i++) sums[i + 1] = sums[i] + rectified[i];
  return Float64Array.from({ length: rectified.length }, (_, i) => {
    const [from, to] = [Math.max(0, i - (width >> 1)), Math.min(rectified.length, i - (width >> 1) + width)];
    return (sums[to] - sums[from]) / (to - from);
  });
}

/**
 * Where the envelope last rises through a quarter of its step from rest to the hold, after 150 ms below that.
 * There is none if the rest is too short, or the hold is not twice as strong.
 */
export function onsetOf(
  envelope: Float64Array,
  { restFrom, start, end }: Cued,
  sampleRate: number,
): number | undefined {
  const samples = (ms: number): number => Math.floor((ms * sampleRate) / 1000);
  const holdFrom = start + Math.min(samples(REACTION_MS), (end - start) >> 1);
  const baselineTo = Math.max(0, start - samples(BASELINE_MS.to));
  const resting = envelope.slice(Math.max(restFrom, start - samples(BASELINE_MS.from)), baselineTo);
  if (resting.length === 0) return undefined;
  const [low, high] = [medianInPlace(resting), medianInPlace(envelope.slice(holdFrom, end))];
  if (!(high > LEAST_RISE * low)) return undefined;
  const threshold = low + THRESHOLD_SHARE * (high - low);
  const held = holdFrom + envelope.subarray(holdFrom, end).findIndex((level) => level >= high);
  let quiet = 0;
  for (let at = held; at >= Math.max(restFrom, start - samples(REACTION_MS + QUIET_MS / 2)); at--) {
    quiet = envelope[at] < threshold ? quiet + 1 : 0;
    if (quiet >= samples(QUIET_MS)) return at + quiet;
  }
  return undefined;
}
