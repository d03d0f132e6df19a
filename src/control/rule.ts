// What the ways of deciding have in common: the vote, summed evidence and proportional control.
import type { Outputs } from '../signal/prediction';
import type { Vote } from './read-prediction';

export interface Outcome {
  /** Absent where no gesture is sure enough. */
  gesture?: string;
  strength: number;
  confidence: number;
  outputs?: Outputs;
}

export interface Rule {
  /** Gives no outcome until enough windows are in. An unknown movement ends any command at once. */
  cast(vote: Vote): Outcome | undefined;
  /** Forgets every window so far. */
  clear(): void;
}
