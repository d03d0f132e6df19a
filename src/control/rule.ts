// What the two ways of deciding, the vote and summed evidence, have in common.
import type { Vote } from './read-prediction';

export interface Outcome {
  /** Absent where no gesture is sure enough. */
  gesture?: string;
  strength: number;
  confidence: number;
}

export interface Rule {
  /** Gives no outcome until enough windows are in. An unknown movement ends any command at once. */
  cast(vote: Vote): Outcome | undefined;
  /** Forgets every window so far. */
  clear(): void;
}
