// How far the clock of the machine that dates predictions is ahead of ours, so that late ones can still be told.

/** A backlog drains at once. If predictions stay so late for so long, a clock has been set or has drifted instead. */
const LATE_MS = 50;
const SETTLED_MS = 5000;

export class ClockLead {
  private leadMs = 0;
  private lateSinceMs?: number;

  /** Of the predictions that were dated in the future, the quickest counts as having taken no time. */
  ageOf(receivedAt: number, nowMs: number): number {
    const aheadMs = receivedAt - nowMs;
    const settled = nowMs - (this.lateSinceMs ?? nowMs) >= SETTLED_MS;
    this.leadMs = Math.max(aheadMs, settled ? 0 : this.leadMs);
    const ageMs = this.leadMs - aheadMs;
    this.lateSinceMs = ageMs < LATE_MS ? undefined : (this.lateSinceMs ?? nowMs);
    return ageMs;
  }
}
