// Turns predictions into commands for a device, and falls back to a safe state whenever they cannot be trusted.
import type { WithheldReason } from '../signal/prediction';
import { clockMs } from '../signal/signal';
import { Ballot } from './ballot';
import type { DecisionOptions } from './decision-options';
import type { Vote } from './read-prediction';

export type SafeReason =
  'starting' | 'silence' | 'interrupted' | 'ended' | 'lead-off' | 'stale' | 'stopped' | 'closing' | WithheldReason;

export interface Decision {
  kind: 'decision';
  gesture: string;
  /** From 0 to 1. */
  strength: number;
  confidence: number;
  safe: boolean;
  /** Present while `safe`. */
  reason?: SafeReason;
  /** The classifier is working but unsure, so `gesture` is the safe one. */
  rejected?: boolean;
}

/** Runs `action` after a delay, unless the function that it returns is called first. */
export type Schedule = (action: () => void, delayMs: number) => () => void;

const inRealTime: Schedule = (action, delayMs) => {
  const timer = setTimeout(action, delayMs);
  return () => clearTimeout(timer);
};

/** Timers run late on a busy machine, so the watchdog is set early by this share of its time, up to a limit. */
const EARLY_FRACTION = 1 / 6;
const MAX_EARLY_MS = 50;

export class Decider {
  current: Decision;
  /** From the last sample's arrival to its decision. */
  latencyMs?: number;
  private readonly ballot: Ballot;
  private readonly trustMs: number;
  private sent?: Decision;
  private stopped = false;
  private stream?: string;
  private cancelWatchdog?: () => void;
  private cancelRepeat?: () => void;

  constructor(
    private readonly options: DecisionOptions,
    private readonly send: (decision: Decision) => void,
    private readonly now: () => number = clockMs,
    private readonly schedule: Schedule = inRealTime,
  ) {
    this.ballot = new Ballot(options);
    this.trustMs = options.timeoutMs - Math.min(MAX_EARLY_MS, EARLY_FRACTION * options.timeoutMs);
    this.current = this.safeState('starting');
  }

  /** Tells the device where things stand, unless it has been told already. */
  announce(): void {
    if (!this.sent) this.publish(this.current);
  }

  predict(vote: Vote): void {
    const { receivedAt, replay, withheld, leadOff = [], badChannels = [] } = vote;
    const offAndInUse = leadOff.filter((channel) => !badChannels.includes(channel));
    // A replay waits in queues by design, so its age says nothing.
    this.latencyMs = receivedAt === undefined || replay ? undefined : Math.max(0, this.now() - receivedAt);
    const trustLeftMs = this.trustMs - (this.latencyMs ?? 0);
    // What one recording or connection showed says nothing of the next.
    if (this.stream !== undefined && vote.stream !== this.stream) this.fallBack('starting');
    this.stream = vote.stream;
    if (this.stopped) this.fallBack('stopped');
    else if (withheld) this.fallBack(withheld);
    else if (offAndInUse.length > this.options.maxLeadOff) this.fallBack('lead-off');
    else if (trustLeftMs <= 0) this.fallBack('stale');
    else {
      this.cancelWatchdog?.();
      this.cancelWatchdog = this.schedule(() => this.fallBack('silence'), trustLeftMs);
      this.publish(this.count(vote));
    }
  }

  /** Goes to the safe state at once. Leaving it takes a new majority. */
  fallBack(reason: SafeReason): void {
    this.cancelWatchdog?.();
    this.ballot.clear();
    this.publish(this.safeState(this.stopped ? 'stopped' : reason));
  }

  /** Holds the safe state, whatever is predicted, until `start`. */
  stop(): void {
    this.stopped = true;
    this.fallBack('stopped');
  }

  start(): void {
    if (!this.stopped) return;
    this.stopped = false;
    this.fallBack('starting');
  }

  close(): void {
    this.cancelWatchdog?.();
    this.cancelRepeat?.();
  }

  private safeState(reason: SafeReason): Decision {
    return { kind: 'decision', gesture: this.options.safeGesture, strength: 0, confidence: 0, safe: true, reason };
  }

  private count(vote: Vote): Decision {
    const outcome = this.ballot.cast(vote);
    if (!outcome) return this.current;
    const { gesture = this.options.safeGesture, strength, confidence } = outcome;
    const rejected = outcome.gesture === undefined;
    return { kind: 'decision', gesture, strength, confidence, safe: false, ...(rejected && { rejected }) };
  }

  private isNews({ gesture, reason, strength }: Decision): boolean {
    const { sent } = this;
    const { changesOnly, strengthStep } = this.options;
    if (!changesOnly || !sent || sent.gesture !== gesture || sent.reason !== reason) return true;
    const moved = Math.abs(strength - sent.strength);
    // Without the last clause a device could be left creeping at less than a step.
    return strengthStep > 0 && (moved >= strengthStep || (moved > 0 && strength === 0));
  }

  private publish(decision: Decision): void {
    this.current = decision;
    if (this.isNews(decision)) this.transmit();
  }

  private transmit(): void {
    this.sent = this.current;
    this.cancelRepeat?.();
    if (this.options.repeatMs > 0) this.cancelRepeat = this.schedule(() => this.transmit(), this.options.repeatMs);
    this.send({ ...this.current });
  }
}
