// A clock with timers that only the signal moves, so that a replay repeats exactly on any machine.
import type { Schedule } from '../control/decider';

interface Timer {
  dueMs: number;
  action(): void;
}

export class SampleClock {
  private nowMs = 0;
  private readonly timers = new Set<Timer>();

  readonly now = (): number => this.nowMs;

  readonly schedule: Schedule = (action, delayMs) => {
    const timer = { dueMs: this.nowMs + delayMs, action };
    this.timers.add(timer);
    return () => this.timers.delete(timer);
  };

  /** Runs the timers that fall due on the way, each at its own time. */
  advance(byMs: number): void {
    const untilMs = this.nowMs + byMs;
    for (;;) {
      const [first] = [...this.timers].sort((a, b) => a.dueMs - b.dueMs);
      if (!first || first.dueMs >= untilMs) break;
      this.timers.delete(first);
      this.nowMs = first.dueMs;
      first.action();
    }
    this.nowMs = untilMs;
  }
}
