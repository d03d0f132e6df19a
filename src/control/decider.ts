// Turns predictions into commands for a device, and falls back to a safe state whenever they cannot be trusted.
import { MyographError } from '../base/errors';
import type { Outputs, WithheldReason } from '../signal/prediction';
import { clockMs } from '../signal/signal';
import { Ballot } from './ballot';
import { ClockLead } from './clock-lead';
import type { DecisionOptions } from './decision-options';
import { Evidence } from './evidence';
import { Proportional, zeroOutputs } from './proportional';
import type { Vote } from './read-prediction';
import type { Rule } from './rule';
import { signalFaultOf } from './signal-fault';

/** These keep the safe state until they are released: a stop by command, and a deploy. */
export type Hold = 'stopped' | 'closing';

export type SafeReason =
  'starting' | 'silence' | 'interrupted' | 'ended' | 'lead-off' | 'stale' | 'mixed' | Hold | WithheldReason;

export interface Decision {
  kind: 'decision';
  gesture: string;
  /** From 0 to 1. */
  strength: number;
  confidence: number;
  /** From a regression model, once their names are known. All are 0 while `safe` or `rejected`. */
  outputs?: Outputs;
  safe: boolean;
  /** Present while `safe`. */
  reason?: SafeReason;
  /** The classifier is working but unsure, so `gesture` is the safe one. */
  rejected?: boolean;
  /** It is rejected because the movement is none of those that were calibrated. */
  unknown?: boolean;
  /** Channels, from 0, that the classifier does without. */
  badChannels?: number[];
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
  private readonly rule: Rule;
  private readonly proportional: Proportional;
  /** Those of the latest prediction, which the safe state sets to zero. */
  private outputNames?: string[];
  private readonly trustMs: number;
  private lead = new ClockLead();
  private sent?: Decision;
  private readonly holds = new Set<Hold>();
  /** The latest prediction's stream, and the one before that. */
  private streams: (string | undefined)[] = [];
  private cancelWatchdog?: () => void;
  private cancelRepeat?: () => void;

  constructor(
    private readonly options: DecisionOptions,
    private readonly send: (decision: Decision) => void,
    private readonly now: () => number = clockMs,
    private readonly schedule: Schedule = inRealTime,
  ) {
    if (options.strengthFrom >= options.strengthTo) {
      throw new MyographError('BAD_OPTION', 'Option strengthFrom must be below strengthTo. Try 0.1 and 0.7.');
    }
    this.rule = options.method === 'evidence' ? new Evidence(options) : new Ballot(options);
    this.proportional = new Proportional(options);
    this.outputNames = options.outputNames;
    this.trustMs = options.timeoutMs - Math.min(MAX_EARLY_MS, EARLY_FRACTION * options.timeoutMs);
    this.current = this.safeState('starting');
  }

  /** Tells the device where things stand, unless it has been told already. */
  announce(): void {
    if (!this.sent) this.publish(this.current);
  }

  predict(vote: Vote): void {
    const { receivedAt, replay, stream } = vote;
    const change = this.follow(stream) ?? this.followOutputs(vote);
    if (change) this.lead = new ClockLead();
    // A replay waits in queues by design, so its age says nothing.
    this.latencyMs = receivedAt === undefined || replay ? undefined : this.lead.ageOf(receivedAt, this.now());
    const trustLeftMs = this.trustMs - (this.latencyMs ?? 0);
    const reason = this.holding ?? signalFaultOf(vote, this.options.maxLeadOff) ?? (trustLeftMs > 0 ? change : 'stale');
    // Outputs that a new model lacks are set to zero once more before they are forgotten.
    const names = vote.outputs && Object.keys(vote.outputs);
    this.outputNames ??= names;
    if (reason) this.fallBack(reason);
    this.outputNames = names;
    if (reason && reason !== 'starting') return;
    this.cancelWatchdog?.();
    this.cancelWatchdog = this.schedule(() => this.fallBack('silence'), trustLeftMs);
    this.publish(this.count(vote));
  }

  /** Goes to the safe state at once. What the windows so far showed is forgotten. */
  fallBack(reason: SafeReason): void {
    this.cancelWatchdog?.();
    this.rule.clear();
    this.proportional.clear();
    this.publish(this.safeState(this.holding ?? reason));
  }

  /** Takes over holds that began before this decider did, without sending anything. */
  beginUnder(holds: Iterable<Hold>): void {
    for (const hold of holds) this.holds.add(hold);
    this.current = this.safeState(this.holding ?? 'starting');
  }

  /** Keeps the safe state, whatever is predicted, until `release`. */
  hold(hold: Hold): void {
    this.holds.add(hold);
    this.fallBack(hold);
  }

  release(hold: Hold): void {
    if (this.holds.delete(hold)) this.fallBack('starting');
  }

  close(): void {
    this.cancelWatchdog?.();
    this.cancelRepeat?.();
  }

  private get holding(): Hold | undefined {
    return this.holds.has('stopped') ? 'stopped' : [...this.holds][0];
  }

  /** What one recording or connection showed says nothing of the next. One that comes back is a second source. */
  private follow(stream?: string): 'starting' | 'mixed' | undefined {
    const { streams } = this;
    if (streams.length > 0 && stream === streams[0]) return undefined;
    this.streams = [stream, ...streams.slice(0, 1)];
    if (streams.length === 0) return undefined;
    return streams.includes(stream) ? 'mixed' : 'starting';
  }

  private followOutputs({ outputs = {} }: Vote): 'starting' | undefined {
    return this.outputNames?.some((name) => !Object.hasOwn(outputs, name)) ? 'starting' : undefined;
  }

  private safeState(reason: SafeReason): Decision {
    const still = { strength: 0, confidence: 0, ...(this.outputNames && { outputs: zeroOutputs(this.outputNames) }) };
    return { kind: 'decision', gesture: this.options.safeGesture, ...still, safe: true, reason };
  }

  private count(vote: Vote): Decision {
    const outcome = (vote.outputs ? this.proportional : this.rule).cast(vote);
    if (!outcome) return this.current;
    const { gesture = this.options.safeGesture, strength, confidence, outputs } = outcome;
    const rejected = outcome.gesture === undefined;
    const { unknown, badChannels = [] } = vote;
    const remarks = {
      ...(rejected && { rejected }),
      ...(unknown && { unknown }),
      ...(badChannels.length > 0 && { badChannels }),
    };
    return { kind: 'decision', gesture, strength, confidence, ...(outputs && { outputs }), safe: false, ...remarks };
  }

  private isNews({ gesture, reason, strength, unknown, outputs }: Decision): boolean {
    const { sent } = this;
    const { changesOnly, strengthStep } = this.options;
    if (!changesOnly || !sent || sent.gesture !== gesture || sent.reason !== reason) return true;
    if (unknown !== sent.unknown || JSON.stringify(outputs) !== JSON.stringify(sent.outputs)) return true;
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
    this.send(structuredClone(this.current));
  }
}
