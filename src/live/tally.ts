// Counts predictions, and scores those whose window had a label or targets.
import { type RegressionSummary, RegressionTally } from '../evaluation/regression';
import type { Prediction } from '../signal/prediction';
import { floatsOf } from '../signal/signal';
import type { Targets } from '../signal/targets';

export interface PredictionSummary extends Partial<RegressionSummary> {
  kind: 'summary';
  windows: number;
  labelled: number;
  /** Over the labelled windows; absent without any, and for a regression model. */
  accuracy?: number;
  /** Windows for each gesture that was predicted. */
  counts: Record<string, number>;
}

export class Tally {
  private readonly counts = new Map<string, number>();
  private readonly regression = new RegressionTally();
  private windows = 0;
  private labelled = 0;
  private correct = 0;

  add({ gesture, label, estimates }: Prediction, targets?: Targets): void {
    this.counts.set(gesture, (this.counts.get(gesture) ?? 0) + 1);
    this.windows++;
    if (!estimates) {
      if (label !== undefined) this.labelled++;
      if (label === gesture) this.correct++;
    } else if (targets) {
      const truth = floatsOf(targets);
      for (const [at, name] of targets.names.entries()) {
        if (Object.hasOwn(estimates, name)) this.regression.add(name, truth[at], estimates[name]);
      }
    }
  }

  summary(): PredictionSummary {
    const { windows, labelled, correct } = this;
    const counts = Object.fromEntries(this.counts);
    return {
      kind: 'summary',
      windows,
      labelled,
      ...(labelled > 0 && { accuracy: correct / labelled }),
      ...this.regression.summary(),
      counts,
    };
  }
}
