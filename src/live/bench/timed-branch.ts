// A flow's live branch, put together as the nodes do it, with a clock on each part.
import { Decider } from '../../control/decider';
import type { LiveSetup } from '../../flow/live-setup';
import { Pipeline } from '../../pipeline/pipeline';
import type { StageContext } from '../../pipeline/stage';
import { requireWindow } from '../../signal/payload';
import type { Block, Signal, Window } from '../../signal/signal';
import type { Classifier } from '../classifier';
import { WindowQueue } from '../window-queue';

/** Time that was spent on so much signal. Their ratio is a share of a core. */
export interface Effort {
  spentMs: number;
  signalMs: number;
}

export interface Timings {
  /** In the order of the steps. */
  stages: Effort[];
  model: Effort;
  guards: Effort;
  decision: Effort;
  /** From a window's last sample to its decision. */
  latenciesMs: number[];
  dropped: number;
  /** Windows that came so late that the decision took the safe state. */
  stale: number;
  /** Windows for which the guards found bad electrodes, so that they did other work than usual. */
  troubled: number;
}

const noEffort = (): Effort => ({ spentMs: 0, signalMs: 0 });

/** How far a block or window takes its stream on. */
export const advanceMsOf = (signal: Signal): number =>
  (1000 * (signal.kind === 'window' ? signal.step : signal.samples)) / signal.sampleRate;

export class TimedBranch {
  timings: Timings;
  private readonly stages: Pipeline[];
  private readonly queue: WindowQueue;
  private readonly decider: Decider;
  private failure?: unknown;

  /** `forModel` may put other signal into a window, between the stages and the model. */
  constructor(
    private readonly setup: LiveSetup,
    private readonly classifier: Classifier,
    context: StageContext,
    private readonly forModel: (window: Window) => Window = (window) => window,
  ) {
    this.stages = setup.steps.map((step) => new Pipeline([step], context));
    this.queue = new WindowQueue(setup.maxWaitMs);
    this.decider = new Decider(setup.decision, () => undefined);
    this.timings = this.noTimings();
  }

  /** Runs the stages now, and leaves their windows to the model's thread. */
  push(block: Block): void {
    if (this.failure) throw this.failure;
    let signals: Signal[] = [block];
    for (const [index, stage] of this.stages.entries()) {
      const effort = this.timings.stages[index];
      for (const signal of signals) effort.signalMs += advanceMsOf(signal);
      const startMs = performance.now();
      signals = signals.flatMap((signal) => stage.process(signal));
      effort.spentMs += performance.now() - startMs;
    }
    for (const window of signals.map(requireWindow)) {
      this.queue
        .add(() => this.decide(window), window)
        .catch((error: unknown) => {
          this.failure ??= error;
        });
    }
  }

  /** Resolves when every window so far has been decided on, or dropped. */
  async settle(): Promise<void> {
    await this.queue.add(() => undefined);
    if (this.failure) throw this.failure;
    this.timings.dropped += this.queue.dropped;
    this.queue.dropped = 0;
  }

  resetTimings(): void {
    this.timings = this.noTimings();
  }

  close(): void {
    this.queue.clear();
    this.decider.close();
  }

  private noTimings(): Timings {
    const efforts = { stages: this.stages.map(noEffort), model: noEffort(), guards: noEffort(), decision: noEffort() };
    return { ...efforts, latenciesMs: [], dropped: 0, stale: 0, troubled: 0 };
  }

  private async decide(window: Window): Promise<void> {
    const { classifier, decider, timings } = this;
    const before = classifier.spent;
    const prediction = await classifier.classify(this.forModel(window), this.setup.guards);
    const startMs = performance.now();
    decider.predict(prediction);
    timings.decision.spentMs += performance.now() - startMs;
    const modelMs = classifier.spent.modelMs - before.modelMs;
    timings.model.spentMs += modelMs;
    timings.guards.spentMs += classifier.spent.totalMs - before.totalMs - modelMs;
    for (const effort of [timings.model, timings.guards, timings.decision]) effort.signalMs += advanceMsOf(window);
    timings.latenciesMs.push(decider.latencyMs ?? 0);
    if (decider.current.reason === 'stale') timings.stale++;
    if (prediction.badElectrodes?.some(({ fault }) => fault !== 'unused')) timings.troubled++;
  }
}
