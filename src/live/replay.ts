// Decides on recorded windows as the nodes decide on live ones, with time counted in samples.
import { Decider, type Decision } from '../control/decider';
import type { DecisionOptions } from '../control/decision-options';
import type { Prediction } from '../signal/prediction';
import { samplesIn, type Window } from '../signal/signal';
import { SampleClock } from './sample-clock';

export interface TimedDecision extends Omit<Decision, 'kind'> {
  stream: string;
  /** The last sample that had come when it was made. */
  sample: number;
}

const lastSampleOf = ({ firstSample, context, step, samples }: Window): number =>
  firstSample + (context - 1) * step + samples - 1;

/** Every change of the decision, in order. The model's own latency is left out. */
export async function replayDecisions(
  windows: AsyncIterable<Window>,
  classify: (window: Window) => Promise<Prediction>,
  options: DecisionOptions,
): Promise<TimedDecision[]> {
  const clock = new SampleClock();
  const decisions: TimedDecision[] = [];
  let latest: Window | undefined;
  let latestAtMs = 0;
  const note = ({ kind: _, ...decision }: Decision): void => {
    if (!latest) return;
    const sample = lastSampleOf(latest) + samplesIn(clock.now() - latestAtMs, latest.sampleRate);
    decisions.push({ stream: latest.stream, sample, ...decision });
  };
  const decider = new Decider({ ...options, changesOnly: true, repeatMs: 0 }, note, clock.now, clock.schedule);
  for await (const window of windows) {
    if (latest?.stream === window.stream) {
      clock.advance((1000 * (lastSampleOf(window) - lastSampleOf(latest))) / window.sampleRate);
    }
    latest = window;
    latestAtMs = clock.now();
    decider.announce();
    decider.predict(await classify({ ...window, replay: true }));
  }
  decider.fallBack('ended');
  return decisions;
}
