// Steadies a regression model's outputs: exponential smoothing, then a dead zone around zero.
import { argMax } from '../base/arrays';
import type { Outputs } from '../signal/prediction';
import type { DecisionOptions } from './decision-options';
import type { Vote } from './read-prediction';
import { restGestureOf } from './rest-gesture';
import type { Outcome, Rule } from './rule';

/** For predictions that do not say how far apart they are. */
const USUAL_STEP_MS = 50;
/** Outputs are rounded to thousandths, so that one that fades reaches zero. */
const STEPS_PER_UNIT = 1000;

export const zeroOutputs = (names: string[]): Outputs => Object.fromEntries(names.map((name) => [name, 0]));

/** What lies beyond the dead zone is stretched to the whole range, so that an output starts without a jump. */
function beyondDeadZone(value: number, deadZone: number): number {
  const size = Math.max(0, Math.abs(value) - deadZone) / (1 - deadZone);
  return (Math.sign(value) * Math.round(STEPS_PER_UNIT * size)) / STEPS_PER_UNIT || 0;
}

export class Proportional implements Rule {
  private smoothed = new Map<string, number>();

  constructor(private readonly options: DecisionOptions) {}

  /** The outputs then rise from zero again. */
  clear(): void {
    this.smoothed = new Map();
  }

  cast(vote: Vote): Outcome {
    const { outputs: wanted = {}, stepMs = USUAL_STEP_MS, confidence } = vote;
    const { smoothingMs, deadZone, safeGesture } = this.options;
    if (vote.unknown) {
      this.clear();
      return { strength: 0, confidence: 0, outputs: zeroOutputs(Object.keys(wanted)) };
    }
    const kept = Math.exp(-stepMs / smoothingMs);
    this.smoothed = new Map(
      Object.entries(wanted).map(([name, value]) => [name, kept * (this.smoothed.get(name) ?? 0) + (1 - kept) * value]),
    );
    const outputs = Object.fromEntries(
      [...this.smoothed].map(([name, value]) => [name, beyondDeadZone(value, deadZone)]),
    );
    const strength = Math.max(0, ...Object.values(outputs).map(Math.abs));
    return { gesture: strength > 0 ? this.likeliestMovement(vote) : safeGesture, strength, confidence, outputs };
  }

  private likeliestMovement(vote: Vote): string {
    const { gestures, probabilities } = vote;
    if (!gestures || gestures.length !== probabilities?.length) return vote.gesture;
    const rest = restGestureOf(vote, this.options.restLabels);
    return gestures[argMax(probabilities.map((probability, at) => (gestures[at] === rest ? -1 : probability)))];
  }
}
