// Tells samples that were lost from stamps that were only late.
import type { Clock } from './table/clock';

/** How far a reader has to see ahead for this. */
export const ROWS_AHEAD = 4096;
const STALL_SAMPLES = 500;

export const NOTE_ON_GAPS = 'Its times jump in places. Filters and windows start afresh after each jump.';

/** The time of the sample `count` after the one at hand; NaN where there is none. */
export type LaterTime = (count: number) => number;

export class GapFinder {
  private previous = Number.NaN;
  private repeats = 0;
  private longestStep: number;
  /** Samples until stamps that are late have caught up. */
  private catchingUp = 0;

  /** A time of day starts again after `wrapsAt`. */
  constructor(
    private readonly clock: Clock,
    private readonly wrapsAt = Infinity,
  ) {
    this.longestStep = clock.longestStep;
  }

  /** Call it for each sample in turn. `countedOn` says that the device's own counter has no hole here. */
  missingBefore(time: number, later: LaterTime, countedOn = false): number {
    const { period, jittered, sampleRate } = this.clock;
    const step = this.between(this.previous, time);
    this.previous = time;
    if (this.catchingUp > 0) {
      this.catchingUp--;
      return 0;
    }
    // Times with a fixed number of digits get coarser as they grow: they repeat, and then take a long step.
    this.repeats = step === 0 ? this.repeats + 1 : 0;
    if (this.repeats > 0) this.longestStep = Math.max(this.longestStep, 2.5 * (this.repeats + 1) * period);
    // Uneven times of unknown unit are too little to go by.
    if (jittered && !sampleRate) return 0;
    if (!(step > this.longestStep || step < (jittered ? -this.clock.longestStep : 0))) return 0;
    this.catchingUp = this.samplesToCatchUp(time, step - period, later);
    // The computer may have done the counting, so a jump of over a second is a pause all the same.
    const isJitter = jittered && countedOn && Math.abs(step / period) < (sampleRate ?? 0);
    if (this.catchingUp > 0 || isJitter) return 0;
    return Math.min(2 ** 31, Math.max(1, Math.round(step / period) - 1));
  }

  private between(from: number, to: number): number {
    return to - from < -this.wrapsAt / 2 ? to - from + this.wrapsAt : to - from;
  }

  /** 0 if the stamps stay behind, as they do after a loss. */
  private samplesToCatchUp(time: number, delay: number, later: LaterTime): number {
    const { period, longestStep, jittered } = this.clock;
    const tolerance = Math.min(Math.abs(delay) / 2, Math.max(longestStep - period, Math.abs(delay) / 10));
    // A computer may stall again before it has caught up.
    const mostLag = Math.max(3 * Math.abs(delay), jittered ? STALL_SAMPLES * period : 0);
    const reach = Math.min(ROWS_AHEAD, 64 + (3 * mostLag) / period);
    let [lag, previous, hurried] = [delay, time, delay < 0];
    for (let count = 1; count <= reach && Math.abs(lag) < mostLag; count++) {
      const next = later(count);
      const step = this.between(previous, next);
      [lag, previous] = [lag + step - period, next];
      hurried ||= step < 0.75 * period;
      // Even stamps catch up at once or never.
      if (!jittered && count >= 32 && Math.abs(lag) > Math.abs(delay) - period) break;
      if (hurried && Math.abs(lag) <= tolerance) return count;
    }
    return 0;
  }
}
