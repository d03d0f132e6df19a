// Keeps the predictors that do without some channels, and has them fitted one at a time.
import { RecentCache } from '../base/recent-cache';
import type { Predictor } from '../models/model';

const CACHED_CHANNEL_SETS = 8;

export type Refit = (without: number[]) => Promise<Predictor>;

export class Refits {
  private readonly outcomes = new RecentCache<{ outcome?: Predictor | 'failed' }>(CACHED_CHANNEL_SETS);
  private running?: Promise<void>;

  constructor(private readonly refit: Refit) {}

  /** Unless it may `wait`, the caller asks again with its next window. So a set that has gone out of date is never fitted. */
  async without(channels: number[], wait: boolean): Promise<Predictor | 'pending' | 'failed'> {
    const entry = this.outcomes.get(channels.join(), () => ({}));
    while (!entry.outcome) {
      this.running ??= this.refit(channels)
        .catch(() => 'failed' as const)
        .then((outcome) => {
          entry.outcome = outcome;
          this.running = undefined;
        });
      if (!wait) return 'pending';
      await this.running;
    }
    return entry.outcome;
  }
}
