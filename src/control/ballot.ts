// Rejection, then a majority vote over the latest windows, then proportional strength.
import { groupBy, mean } from '../base/arrays';
import type { DecisionOptions } from './decision-options';
import type { Vote } from './read-prediction';
import type { Outcome, Rule } from './rule';
import { strengthOf } from './strength';

export class Ballot implements Rule {
  private votes: Vote[] = [];
  private winner?: string;

  constructor(private readonly options: DecisionOptions) {}

  clear(): void {
    this.votes = [];
    this.winner = undefined;
  }

  /** Gives no outcome until more than half of the votes are in. */
  cast(vote: Vote): Outcome | undefined {
    const { votes, minConfidence } = this.options;
    if (vote.unknown) {
      this.clear();
      return { strength: 0, confidence: 0 };
    }
    this.votes.push(vote);
    if (this.votes.length > votes) this.votes.shift();
    if (2 * this.votes.length <= votes) return undefined;

    const parties = groupBy(this.votes, ({ gesture, confidence }) =>
      confidence < minConfidence ? undefined : gesture,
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
    const strength = Math.min(...[vote, party[party.length - 1]].map((one) => strengthOf(winner, one, this.options)));
    return { gesture: winner, strength, confidence };
  }
}
