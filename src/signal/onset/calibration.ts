// Decides which samples of one stream are rest, and measures their level.
import { isRest } from '../prediction';
import type { Block } from '../signal';
import type { Baseline } from './baselines';
import type { OnsetOptions } from './options';

export type RestSource = 'labels' | 'start';

export class Calibration {
  /** Labels are trusted over an earlier baseline, once in each stream. */
  private hadLabelledRest = false;
  /** Signal with gestures in it does not count as an opening rest. */
  private sawGesture = false;
  private source?: RestSource;
  private seen = 0;
  private unbroken = 0;
  private count = 0;
  private mean = 0;
  private squares = 0;

  constructor(
    private readonly restFrom: OnsetOptions['restFrom'],
    private readonly restSamples: number,
    private readonly smoothSamples: number,
  ) {}

  /** Why this block's samples are to be added, if they are. Call once a block. */
  sourceIn({ label }: Block, calibrated: boolean): RestSource | undefined {
    const labelledRest = label !== undefined && isRest(label);
    this.sawGesture ||= label !== undefined && !labelledRest;
    let source: RestSource | undefined;
    if (this.restFrom !== 'start' && labelledRest) source = this.hadLabelledRest ? undefined : 'labels';
    else if (this.restFrom === 'start' || (this.restFrom === 'auto' && !this.sawGesture)) {
      source = calibrated || this.source === 'labels' ? undefined : 'start';
    }
    if (source === undefined) this.interrupt();
    else if (source !== this.source) this.begin(source);
    return source;
  }

  interrupt(): void {
    this.unbroken = 0;
  }

  /** Returns the result with the sample that completes it. */
  add(level: number): Pick<Baseline, 'mean' | 'deviation'> | undefined {
    this.seen++;
    // Until then, the smoothed level still holds what came before the rest.
    if (++this.unbroken >= this.smoothSamples) {
      const change = level - this.mean;
      this.mean += change / ++this.count;
      this.squares += change * (level - this.mean);
    }
    if (this.seen < this.restSamples || 2 * this.count < this.restSamples) return undefined;
    this.hadLabelledRest = this.source === 'labels';
    this.source = undefined;
    return { mean: this.mean, deviation: Math.sqrt(this.squares / this.count) };
  }

  private begin(source: RestSource): void {
    this.source = source;
    this.seen = this.unbroken = this.count = this.mean = this.squares = 0;
  }
}
