// Follows the judge's verdicts over time: is this movement unknown, and have the electrodes moved?
import { clamp, sum } from '../base/arrays';

/** Every contraction starts strangely, so a movement is unknown only after this long outside the limit. */
const DOUBT_MS = 250;
const CLEARED_MS = 60;
/** A verdict counts in full from this far beyond the limit, and in proportion nearer to it. */
const CLEAR_EXCESS = 0.2;
/** Doubt fades this many times faster than it grows, so that the next gesture need not wait. */
const FADING = 2;

const MOVED_MS = 4500;
/** One strange movement is no sign, however long it is held, so each gesture can give only part of the proof. */
const MOST_MS_OF_ONE_GESTURE = 3000;

/** `excess` is the logarithm of a movement's strangeness over its limit. */
export class MovementWatch {
  unknown = false;
  moved = false;
  private doubtMs = 0;
  /** The time outside the limit, less the time inside, for each gesture that the movements were taken for. */
  private readonly misfitMs = new Map<number, number>();

  /** `excess` is undefined at rest. */
  followMovement(excess: number | undefined, elapsedMs: number): void {
    const rate = clamp((excess ?? -Infinity) / CLEAR_EXCESS, -FADING, 1);
    this.doubtMs = clamp(this.doubtMs + rate * elapsedMs, 0, DOUBT_MS);
    if (this.doubtMs === DOUBT_MS) this.unknown = true;
    else if (this.doubtMs <= CLEARED_MS) this.unknown = false;
  }

  followPlacement(label: number, excess: number, elapsedMs: number): void {
    const { misfitMs } = this;
    if (excess > 0) misfitMs.set(label, Math.min(MOST_MS_OF_ONE_GESTURE, (misfitMs.get(label) ?? 0) + elapsedMs));
    const totalMs = sum(misfitMs.values());
    if (excess <= 0 && totalMs > 0) {
      for (const [gesture, ms] of misfitMs) misfitMs.set(gesture, ms * Math.max(0, 1 - elapsedMs / totalMs));
    }
    if (totalMs >= MOVED_MS) this.moved = true;
    else if (totalMs === 0) this.moved = false;
  }
}
