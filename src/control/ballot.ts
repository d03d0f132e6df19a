// Rejection, then a majority vote over the latest windows, then proportional strength.
import { groupBy, mean } from '../base/arrays';
import { MyographError } from '../base/errors';
import { isRest } from '../signal/prediction';
import type { DecisionOptions } from './decision-options';
import type { Vote } from './read-prediction';

export interface Outcome {
  /** Absent where rejected windows win. */
  gesture?: string;
  strength: number;
  /** The mean over the windows that won. */
  confidence: number;
}

export class Ballot {
  private votes: Vote[] = [];
  private winner?: string;

  constructor(private readonly options: DecisionOptions) {
    if (options.strengthFrom >= options.strengthTo) {
      throw new MyographError('BAD_OPTION', 'Option strengthFrom must be below strengthTo. Try 0.1 and 0.7.');
    }
  }

  clear(): void {
    this.votes = [];
    this.winner = undefined;
  }

  /** Gives no outcome until more than half of the votes are in. */
  cast(vote: Vote): Outcome | undefined {
    const { votes, minConfidence } = this.options;
    this.votes.push(vote);
    if (this.votes.length > votes) this.votes.shift();
    if (2 * this.votes.length <= votes) return undefined;

    const parties = groupBy(this.votes, ({ gesture, confidence, unknown }) =>
      unknown || confidence < minConfidence ? undefined : gesture,
    );
    const most = Math.max(...[...parties.values()].map((party) => party.length));
    const leaders = [...parties.keys()].filter((gesture) => parties.get(gesture)?.length === most);
    // A tie starts nothing: what is in force stays if it is among the leaders.
    if (!leaders.includes(this.winner)) this.winner = leaders.length === 1 ? leaders[0] : undefined;

    const { winner } = this;
    const party = parties.get(winner) ?? [];
    const confidence = party.length > 0 ? mean(party.map((member) => member.confidence)) : 0;
    if (winner === undefined) return { strength: 0, confidence };
    // While the vote lags, a stronger gesture that follows must not drive this one harder.
    const strength = Math.min(this.strengthOf(winner, vote), this.strengthOf(winner, party[party.length - 1]));
    return { gesture: winner, strength, confidence };
  }

  private strengthOf(gesture: string, { amplitude, amplitudeRanges, gestures = [] }: Vote): number {
    const { strengthFrom, strengthTo, safeGesture } = this.options;
    if (isRest(gesture) || gesture === safeGesture) return 0;
    if (amplitude === undefined || !amplitudeRanges) return 1;
    // A model that was swapped in may not know the gesture.
    const [least, greatest] = amplitudeRanges[gestures.indexOf(gesture)] ?? [Infinity, Infinity];
    if (greatest <= least) return amplitude >= least ? 1 : 0;
    const place = (amplitude - least) / (greatest - least);
    return Math.min(1, Math.max(0, (place - strengthFrom) / (strengthTo - strengthFrom)));
  }
}
