// Notes what the person did while a replay passes, to score the decisions against. None of it reaches them.
import { groupBy } from '../base/arrays';
import type { ScoredStream, Stretch } from '../evaluation/command-scores';
import { Pipeline, type StageStep } from '../pipeline/pipeline';
import { type Block, floatsOf } from '../signal/signal';
import type { TimedDecision } from './replay';

const HIGH_PASS_HZ = 20;

interface Truth {
  sampleRate: number;
  labels: Stretch[];
  rectified: number[];
  filters: Pipeline;
}

function commandsOf(decisions: TimedDecision[], isIdle: (gesture: string) => boolean): Stretch[] {
  const changes = decisions.filter(({ gesture }, index) => gesture !== decisions[index - 1]?.gesture);
  return changes
    .map(({ gesture, sample }, index) => ({ name: gesture, from: sample, to: changes[index + 1]?.sample ?? Infinity }))
    .filter(({ name }) => !isIdle(name));
}

export class ReplayTruth {
  private readonly streams = new Map<string, Truth>();
  private readonly notches: StageStep[];

  /** Onsets are found behind a high-pass and the flow's notches alone, so that its other stages cannot delay them. */
  constructor(steps: StageStep[]) {
    this.notches = steps.filter(({ options = {} }) => 'kind' in options && options.kind === 'notch');
  }

  async *watch(blocks: AsyncIterable<Block>): AsyncGenerator<Block> {
    for await (const block of blocks) {
      this.note(block);
      yield block;
    }
  }

  /** The streams that have labels. `isIdle` tells the gestures that ask nothing of a device. */
  scoredStreams(decisions: TimedDecision[], isIdle: (gesture: string) => boolean): ScoredStream[] {
    const byStream = groupBy(decisions, ({ stream }) => stream);
    return [...this.streams]
      .filter(([, { labels }]) => labels.length > 0)
      .map(([stream, { sampleRate, labels, rectified }]) => {
        const commands = commandsOf(byStream.get(stream) ?? [], isIdle);
        return { stream, sampleRate, labels, rectified, commands };
      });
  }

  private truthOf({ stream, sampleRate }: Block): Truth {
    const highPass = {
      type: 'filter',
      options: { kind: 'highpass', cutoffHz: Math.min(HIGH_PASS_HZ, sampleRate / 4) },
    };
    const truth = this.streams.get(stream) ?? {
      sampleRate,
      labels: [],
      rectified: [],
      filters: new Pipeline([highPass, ...this.notches]),
    };
    this.streams.set(stream, truth);
    return truth;
  }

  private note(block: Block): void {
    const { labels, rectified, filters } = this.truthOf(block);
    const { label, firstSample, samples, channels } = block;
    const last = labels.at(-1);
    if (last && last.name === label && last.to === firstSample) last.to += samples;
    else if (label !== undefined) labels.push({ name: label, from: firstSample, to: firstSample + samples });
    while (rectified.length < firstSample) rectified.push(rectified.at(-1) ?? 0);
    const values = floatsOf(filters.process(block)[0]);
    for (let start = 0; start < values.length; start += channels) {
      let total = 0;
      for (let channel = 0; channel < channels; channel++) total += Math.abs(values[start + channel]);
      rectified.push(total / channels);
    }
  }
}
