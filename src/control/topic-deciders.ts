// One decider for each msg.topic, since each topic may be another person and another device.
import { Decider, type Decision, type Hold, type SafeReason } from './decider';
import type { DecisionOptions } from './decision-options';
import type { Vote } from './read-prediction';

/** Beyond this, the topic that has been silent longest is made safe and forgotten. */
const MAX_TOPICS = 64;

type Message = Record<string, unknown>;

export interface Lane {
  decider: Decider;
  /** Decisions keep its properties, so that the safe state reaches the same device as the commands that it cancels. */
  cause: Message;
}

/** An inject node's empty topic is no topic. */
export const topicOf = ({ topic }: Message): string =>
  typeof topic === 'string' ? topic : (JSON.stringify(topic) ?? '');

export class TopicDeciders {
  /** The lane that was last given a message. Until then it has no topic, and takes the first that comes. */
  latest: Lane;
  private readonly byTopic = new Map<string, Lane>();
  private readonly holds: Set<Hold>;

  constructor(
    private readonly options: DecisionOptions,
    holds: Hold[],
    private readonly send: (decision: Decision, cause: Message) => void,
  ) {
    this.holds = new Set(holds);
    this.latest = this.newLane();
  }

  get lanes(): Lane[] {
    return this.byTopic.size > 0 ? [...this.byTopic.values()] : [this.latest];
  }

  hasHeardOf(msg: Message): boolean {
    return this.byTopic.has(topicOf(msg));
  }

  predict(vote: Vote, msg: Message): void {
    this.laneFor(msg).decider.predict(vote);
  }

  /** For news that stands in for a topic's predictions, which may never have come. */
  withhold(reason: SafeReason, msg: Message): void {
    if (topicOf(msg) && !this.hasHeardOf(msg)) this.laneFor(msg).decider.fallBack(reason);
    else this.fallBack(reason, msg);
  }

  /** News that names none of the topics may concern any of them. */
  fallBack(reason: SafeReason, msg: Message): void {
    const own = this.byTopic.get(topicOf(msg));
    for (const { decider } of own ? [own] : this.lanes) decider.fallBack(reason);
  }

  hold(hold: Hold): void {
    this.holds.add(hold);
    for (const { decider } of this.lanes) decider.hold(hold);
  }

  release(hold: Hold): void {
    this.holds.delete(hold);
    for (const { decider } of this.lanes) decider.release(hold);
  }

  close(): void {
    for (const { decider } of this.lanes) decider.close();
  }

  private newLane(): Lane {
    const decider = new Decider(this.options, (decision) => this.send(decision, lane.cause));
    decider.beginUnder(this.holds);
    const lane: Lane = { decider, cause: {} };
    return lane;
  }

  private laneFor(msg: Message): Lane {
    const topic = topicOf(msg);
    const known = this.byTopic.size === 0 ? this.latest : this.byTopic.get(topic);
    const lane = known ?? this.newLane();
    lane.cause = msg;
    this.latest = lane;
    this.byTopic.delete(topic);
    this.byTopic.set(topic, lane);
    if (this.byTopic.size > MAX_TOPICS) {
      const [[oldest, { decider }]] = this.byTopic;
      decider.fallBack('silence');
      decider.close();
      this.byTopic.delete(oldest);
    }
    return lane;
  }
}
