// Thins out the faults that a stream repeats with every block, so that they do not flood the log.
import { hasCode, messageOf } from '../../src/base/errors';

const FIRST_REPORTS = 3;
const REMINDER_MS = 30_000;
/** After a pause this long, the same fault is a new one. */
const PAUSE_MS = 2000;
const REMEMBERED_FAULTS = 16;

export class FaultFilter {
  /** The one seen last is last. There are several, as faults may take turns. */
  private readonly faults = new Map<string, { count: number; seenAt: number; reportedAt: number }>();

  isNews(error: unknown, nowMs: number = performance.now()): boolean {
    // A fault that names its sample or channel is still the same fault at the next one.
    const wording = messageOf(error).replace(/\d+/g, '0');
    const known = this.faults.get(wording);
    const fault = known && nowMs - known.seenAt <= PAUSE_MS ? known : { count: 0, seenAt: nowMs, reportedAt: nowMs };
    fault.seenAt = nowMs;
    fault.count++;
    this.faults.delete(wording);
    this.faults.set(wording, fault);
    if (this.faults.size > REMEMBERED_FAULTS) this.faults.delete([...this.faults.keys()][0]);

    // Having no model is how every flow starts out, so once is enough.
    if (hasCode(error, 'NO_MODEL')) return fault.count === 1;
    if (fault.count > FIRST_REPORTS && nowMs - fault.reportedAt < REMINDER_MS) return false;
    fault.reportedAt = nowMs;
    return true;
  }
}
