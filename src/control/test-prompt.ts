// What a test of control shows to the person.

export type TestName = 'motion' | 'target';

/** In a square from -1 to 1, with x to the right and y upwards. */
export interface Point {
  x: number;
  y: number;
}

export interface Target extends Point {
  radius: number;
}

/** The gesture, or the continuous output, that moves the cursor each way. */
export type Steering = Record<'left' | 'right' | 'up' | 'down', string>;

/** Null where no trial gives a value. Rates, accuracy and efficiency are from 0 to 1. */
export type Figures = Record<string, number | null>;

export interface TrialPrompt {
  /** What to do now. In the target test it is only a hint: the gesture that leads to the target. */
  gesture: string;
  /** Motion Test: the right predictions so far, and how many complete the trial. */
  right?: number;
  needed?: number;
  cursor?: Point;
  target?: Target;
  /** How much of the dwell time the cursor has spent in the target, from 0 to 1. */
  dwell?: number;
}

export interface TestProgress extends TrialPrompt {
  test: TestName;
  /** A rest comes before each trial, and lasts until the hand is at rest. `paused` waits for the signal. */
  phase: 'rest' | 'trial' | 'paused';
  /** Counts from 1. During a rest it is the coming trial. */
  trial: number;
  trials: number;
  /** Of the rest, or of the trial's time limit. */
  secondsLeft: number;
  /** Whether the trial before this one was completed. */
  lastCompleted?: boolean;
}
