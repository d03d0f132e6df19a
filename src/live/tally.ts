// Counts predictions, and scores those whose window had a label.
import type { Prediction } from '../signal/prediction';

export interface PredictionSummary {
  kind: 'summary';
  windows: number;
  labelled: number;
  /** Over the labelled windows; absent without any. */
  accuracy?: number;
  /** Windows for each gesture that was predicted. */
  counts: Record<string, number>;
}

export class Tally {
  private readonly counts = new Map<string, number>();
  private windows = 0;
  private labelled = 0;
  private correct = 0;

  add({ gesture, label }: Prediction): void {
    this.counts.set(gesture, (this.counts.get(gesture) ?? 0) + 1);
    this.windows++;
    if (label !== undefined) this.labelled++;
    if (label === gesture) this.correct++;
  }

  summary(): PredictionSummary {
    const { windows, labelled, correct } = this;
    const counts = Object.fromEntries(this.counts);
    return { kind: 'summary', windows, labelled, ...(labelled > 0 && { accuracy: correct / labelled }), counts };
  }
}
