// Thins out a fault that a stream repeats with every block, so that it does not flood the log.
import { hasCode, messageOf } from '../../src/base/errors';

const FIRST_REPORTS = 3;
const REMINDER_MS = 30_000;
/** After a pause this long, the same fault is a new one. */
const PAUSE_MS = 2000;

export class FaultFilter {
  private last = { message: '', count: 0, seenAt: 0, reportedAt: 0 };

  isNews(error: unknown, nowMs: number = performance.now()): boolean {
    const message = messageOf(error);
    if (message !== this.last.message || nowMs - this.last.seenAt > PAUSE_MS) {
      this.last = { message, count: 0, seenAt: nowMs, reportedAt: nowMs };
    }
    this.last.seenAt = nowMs;
    // Having no model is how every flow starts out, so once is enough.
    if (hasCode(error, 'NO_MODEL')) return ++this.last.count === 1;
    if (++this.last.count > FIRST_REPORTS && nowMs - this.last.reportedAt < REMINDER_MS) return false;
    this.last.reportedAt = nowMs;
    return true;
  }
}
