// Takes a person through a test's rests and trials. It has no clock: each call says what time it is.
import type { Decision } from './decider';
import type { Vote } from './read-prediction';
import type { TestProgress } from './test-prompt';
import type { TestPlan, Trial, TrialResult } from './trial';

/** A shorter loss of control counts against the trial, as it would with a device. After this the trial is void. */
export const MAX_LOSS_MS = 1000;

export class TestRun {
  readonly results: TrialResult[] = [];
  /** How many trials were void, and asked for again. */
  repeated = 0;
  private phase: TestProgress['phase'] = 'rest';
  private trial: Trial;
  private phaseBeganMs: number;
  private predictedMs: number;
  private safeSinceMs?: number;
  private decision?: Decision;
  private predictsRest = false;

  constructor(
    readonly plan: TestPlan,
    private readonly restMs: number,
    private nowMs: number,
  ) {
    this.trial = plan.begin(0);
    this.phaseBeganMs = nowMs;
    this.predictedMs = nowMs;
  }

  get isDone(): boolean {
    return this.results.length === this.plan.trials;
  }

  /** What the guards reject counts as rest, since a device would do nothing. */
  predicted({ gesture, unknown, withheld }: Vote, atMs: number): void {
    this.advance(atMs);
    const counted = unknown || withheld ? this.plan.rest : gesture;
    if (!withheld) this.predictedMs = atMs;
    this.predictsRest = !unknown && !withheld && gesture === this.plan.rest;
    if (this.phase === 'trial') this.trial.predicted?.(counted);
    this.settle();
  }

  decided(decision: Decision, atMs: number): void {
    this.advance(atMs);
    this.decision = decision;
    this.safeSinceMs = decision.safe ? (this.safeSinceMs ?? atMs) : undefined;
    if (this.phase === 'trial') this.trial.decided?.(decision);
  }

  advance(toMs: number): void {
    const lostMs = Math.min(this.predictedMs, this.safeSinceMs ?? Infinity) + MAX_LOSS_MS;
    this.nowMs = toMs;
    if (this.phase === 'trial') this.trial.advance(Math.min(toMs, lostMs) - this.phaseBeganMs);
    this.collect();
    if (toMs <= lostMs) return;
    if (this.phase === 'trial') this.repeated++;
    this.enter('paused');
  }

  progress(): TestProgress {
    const { phase, plan, results } = this;
    const lengthMs = phase === 'trial' ? plan.limitMs : this.restMs;
    const prompt = this.trial.prompt();
    return {
      test: plan.test,
      phase,
      trial: results.length + 1,
      trials: plan.trials,
      secondsLeft: Math.max(0, lengthMs - (this.nowMs - this.phaseBeganMs)) / 1000,
      ...(results.length > 0 && { lastCompleted: results[results.length - 1].completed }),
      // The next target stays hidden, like the next gesture.
      ...(phase === 'trial' ? prompt : { gesture: plan.rest, ...(prompt.cursor && { cursor: prompt.cursor }) }),
    };
  }

  /** Only a prediction starts a trial, so none starts without signal. */
  private settle(): void {
    this.collect();
    if (this.isDone || this.safeSinceMs !== undefined || this.predictedMs < this.nowMs) return;
    if (this.phase === 'paused') this.enter('rest');
    else if (this.phase === 'rest' && this.predictsRest && this.nowMs - this.phaseBeganMs >= this.restMs) {
      this.enter('trial');
      if (this.decision) this.trial.decided?.(this.decision);
    }
  }

  private collect(): void {
    if (this.phase !== 'trial' || !this.trial.result) return;
    this.results.push(this.trial.result);
    this.enter('rest');
  }

  private enter(phase: TestProgress['phase']): void {
    this.phase = phase;
    this.phaseBeganMs = this.nowMs;
    if (!this.isDone) this.trial = this.plan.begin(this.results.length);
  }
}
