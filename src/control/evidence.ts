// Decides by summing each gesture's lead over its best rival: sure windows start a command soon, unsure ones late.
import { isRest } from '../signal/prediction';
import type { DecisionOptions } from './decision-options';
import type { Vote } from './read-prediction';
import { restGestureOf } from './rest-gesture';
import type { Outcome, Rule } from './rule';
import { strengthOf } from './strength';

/** A lead in log probability that counts as sure: odds of about 55 to 1. */
const SURE_LEAD = 4;
/** Evidence is lost up to this many times as fast as it is won, so that letting go is quick. */
const FASTEST_LOSS = 3;
/** Multiples of `evidenceMs`: what a command can store against a lapse, and what a start needs just after one. */
const NEEDED = { stored: 2, sameAgain: 0.5, another: 4 };
const JUST_AFTER_MS = 750;
/** A contraction is fading while its amplitude is below this share of its recent peak. */
const FADING = { share: 0.75, withinMs: 300 };
/** What a window counts towards a start if it is weaker than its gesture ever was in training. */
const WEAK_SHARE = 0.5;
/** For predictions that do not state their step. */
const USUAL_STEP_MS = 50;
const LEAST_PROBABILITY = 1e-9;

/** A prediction that names only its gesture gives the remaining probability to an unnamed rival. */
function probabilitiesOf({ gesture, confidence, gestures, probabilities }: Vote): Map<string | undefined, number> {
  if (gestures && probabilities?.length === gestures.length) {
    return new Map(gestures.map((name, index) => [name, probabilities[index]]));
  }
  return new Map([
    [gesture, confidence],
    [undefined, Math.max(0, 1 - confidence)],
  ]);
}

const logOdds = (a: number, b: number): number => Math.log((a + LEAST_PROBABILITY) / (b + LEAST_PROBABILITY));

/** Muscles that are only tensing or letting go pass through the patterns of other gestures. */
function startingShare(gesture: string, { amplitude, amplitudeRanges, gestures = [] }: Vote, fading: boolean): number {
  if (fading) return 0;
  const [least = 0] = amplitudeRanges?.[gestures.indexOf(gesture)] ?? [];
  return amplitude !== undefined && amplitude < least ? WEAK_SHARE : 1;
}

export class Evidence implements Rule {
  /** By gesture, in ms of sure windows. */
  private readonly sums = new Map<string, number>();
  private recent: { atMs: number; amplitude: number }[] = [];
  private nowMs = 0;
  private outcome?: Outcome;
  private lastCommand?: { gesture: string; atMs: number };

  constructor(private readonly options: DecisionOptions) {}

  clear(): void {
    this.sums.clear();
    this.recent = [];
    this.outcome = this.lastCommand = undefined;
  }

  cast(vote: Vote): Outcome | undefined {
    const { stepMs = USUAL_STEP_MS, unknown } = vote;
    this.nowMs += stepMs;
    const fading = this.isFading(vote);
    if (unknown) {
      this.sums.clear();
      this.outcome = { strength: 0, confidence: 0 };
      return this.outcome;
    }
    const rest = restGestureOf(vote, this.options.restLabels);
    const resting = (gesture: string): boolean => gesture === rest || isRest(gesture);
    const probabilities = probabilitiesOf(vote);
    const before = this.outcome?.gesture;
    let started: string | undefined;
    for (const [gesture, gainMs] of this.gainsMs(probabilities, stepMs)) {
      const share = gesture === before || resting(gesture) ? 1 : startingShare(gesture, vote, fading);
      const neededMs = this.options.evidenceMs * this.multipleFor(gesture, resting(gesture));
      const sum = (this.sums.get(gesture) ?? 0) + Math.min(gainMs, share * gainMs);
      this.sums.set(gesture, Math.max(0, Math.min(neededMs, sum)));
      if (gesture !== before && gainMs > 0 && sum >= neededMs) started = gesture;
    }
    if (started === undefined && !this.outcome) return undefined;
    const lasts = before !== undefined && (resting(before) || (this.sums.get(before) ?? 0) > 0);
    // Rest needs no evidence of its own to take over from a command that has run out.
    const gesture = started ?? (lasts ? before : resting(vote.gesture) ? vote.gesture : undefined);
    if (gesture !== undefined && !resting(gesture)) this.lastCommand = { gesture, atMs: this.nowMs };
    this.outcome = this.outcomeOf(gesture, vote, probabilities.get(gesture) ?? 0);
    return this.outcome;
  }

  private outcomeOf(gesture: string | undefined, vote: Vote, confidence: number): Outcome {
    if (gesture === undefined) return { strength: 0, confidence: 0 };
    const strength = strengthOf(gesture, vote, this.options);
    // While a command outlasts its windows, a stronger gesture that follows must not drive it harder.
    const limit = gesture === vote.gesture ? 1 : (this.outcome?.strength ?? 0);
    return { gesture, confidence, strength: Math.min(limit, strength) };
  }

  /** What a window adds to each gesture's sum. Only the likeliest can gain, and only if it is sure enough. */
  private gainsMs(probabilities: Map<string | undefined, number>, stepMs: number): [string, number][] {
    const { evidenceMs, minConfidence } = this.options;
    const [best, second = 0] = [...probabilities.values()].sort((a, b) => b - a);
    // However long the step, one window alone starts nothing.
    const weightMs = Math.min(stepMs, evidenceMs / 2);
    const gestures = new Set([...probabilities.keys(), ...this.sums.keys()]);
    return [...gestures].flatMap((gesture): [string, number][] => {
      if (gesture === undefined) return [];
      const own = probabilities.get(gesture) ?? 0;
      const lead = logOdds(own, own === best ? second : best) / SURE_LEAD;
      // An unsure window wears a command down, so that doubt cannot hold one for ever.
      const share = own < minConfidence ? Math.min(lead, logOdds(own, minConfidence) / SURE_LEAD) : lead;
      return [[gesture, weightMs * Math.max(-FASTEST_LOSS, Math.min(1, share))]];
    });
  }

  private multipleFor(gesture: string, resting: boolean): number {
    const { lastCommand } = this;
    if (resting) return 1;
    if (gesture === this.outcome?.gesture) return NEEDED.stored;
    if (!lastCommand || this.nowMs - lastCommand.atMs > JUST_AFTER_MS) return 1;
    return gesture === lastCommand.gesture ? NEEDED.sameAgain : NEEDED.another;
  }

  private isFading({ amplitude = 0 }: Vote): boolean {
    this.recent = this.recent.filter(({ atMs }) => this.nowMs - atMs < FADING.withinMs);
    this.recent.push({ atMs: this.nowMs, amplitude });
    return this.recent.some((earlier) => amplitude < FADING.share * earlier.amplitude);
  }
}
