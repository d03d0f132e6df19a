// Estimates the time left from the pace so far.

export class ProgressClock {
  private first?: { fraction: number; atMs: number };

  /** Undefined until there is a pace to go by. Early stopping can only make it shorter. */
  secondsLeft(fraction: number, nowMs: number = performance.now()): number | undefined {
    if (!this.first || fraction < this.first.fraction) this.first = { fraction, atMs: nowMs };
    const [done, elapsedMs] = [fraction - this.first.fraction, nowMs - this.first.atMs];
    return done > 0 && elapsedMs >= 1000 ? Math.ceil(((1 - fraction) / done) * (elapsedMs / 1000)) : undefined;
  }
}
