// Follows the judge's verdicts over time: is this movement unknown, and have the electrodes moved?
import { clamp } from '../base/arrays';

/** Every contraction starts strangely, so a movement is unknown only after this long outside the limit. */
const DOUBT_MS = 250;
const CLEARED_MS = 60;
/** A verdict counts in full from this far beyond the limit, and in proportion nearer to it. */
const CLEAR_EXCESS = 0.2;
/** Doubt fades this many times faster than it grows, so that the next gesture need not wait. */
const FADING = 2;

const MOVED_MS = 4500;
/** One strange movement is no sign, however long it is held, so it can give only part of the proof. */
const MOST_MS_OF_ONE_MOVEMENT = 2500;
/** A faint gesture is up to this strange wherever the electrodes are. */
const FAINT_EXCESS = Math.log(6);

/** `excess` is the logarithm of a movement's strangeness over its limit. */
export class MovementWatch {
  unknown = false;
  moved = false;
  private doubtMs = 0;
  /** The time outside the limit, less the time inside. */
  private misfitMs = 0;
  private current?: { label: number; countedMs: number };

  /** `excess` is undefined at rest. */
  followMovement(excess: number | undefined, elapsedMs: number): void {
    const rate = clamp((excess ?? -Infinity) / CLEAR_EXCESS, -FADING, 1);
    this.doubtMs = clamp(this.doubtMs + rate * elapsedMs, 0, DOUBT_MS);
    if (this.doubtMs === DOUBT_MS) this.unknown = true;
    else if (this.doubtMs <= CLEARED_MS) this.unknown = false;
  }

  endMovement(): void {
    this.current = undefined;
  }

  /** Call this only while the muscles work. */
  followPlacement(label: number, excess: number, faint: boolean, elapsedMs: number): void {
    if (this.current?.label !== label) this.current = { label, countedMs: 0 };
    const explained = faint && excess < FAINT_EXCESS;
    if (excess <= 0) this.misfitMs = Math.max(0, this.misfitMs - elapsedMs);
    else if (!explained && this.current.countedMs < MOST_MS_OF_ONE_MOVEMENT) {
      this.current.countedMs += elapsedMs;
      this.misfitMs = Math.min(MOVED_MS, this.misfitMs + elapsedMs);
    }
    if (this.misfitMs === MOVED_MS) this.moved = true;
    else if (this.misfitMs === 0) this.moved = false;
  }
}
