// What the guards work out from a model, once, for all streams.
import { groupBy, mean } from '../base/arrays';
import { RecentCache } from '../base/recent-cache';
import { restGestureOf } from '../control/rest-gesture';
import type { ModelInput } from '../datasets/dataset';
import type { Model } from '../models/model';
import { effortOf } from './effort';
import { Examiner } from './examiner';
import { fillerOf } from './fill';
import { Judge } from './judge';
import type { Reading } from './reading';
import { type Reference, referenceOf, unusedChannels } from './reference';

const CACHED_CHANNEL_SETS = 8;
const FAINT_EFFORT = 0.6;
const FAR_STRONGER = 3;

export class GuardFit {
  readonly input: ModelInput;
  readonly reference: Reference;
  /** Absent for a model that keeps no signal. */
  readonly examiner?: Examiner;
  readonly unusedChannels: number[];
  private readonly resting: boolean[];
  private readonly efforts = new Map<number, number>();
  private readonly judges = new RecentCache<Judge>(CACHED_CHANNEL_SETS);
  private readonly fillers = new RecentCache<(values: Float32Array) => void>(CACHED_CHANNEL_SETS);

  /** `needsJudge` is false for a model that judges movements itself. */
  constructor(model: Model, needsJudge = true) {
    this.input = model.input;
    this.reference = referenceOf(model);
    this.examiner = model.kept && new Examiner(this.reference);
    this.unusedChannels = unusedChannels(model);
    const rest = restGestureOf(model);
    this.resting = model.gestures.map((gesture) => gesture === rest);
    for (const [label, own] of groupBy(this.reference.examples, (example) => example.label)) {
      this.efforts.set(label, mean(own.map(effortOf)));
    }
    if (needsJudge) this.judgeWithout(this.unusedChannels);
  }

  judgeWithout(channels: readonly number[]): Judge {
    return this.judges.get(channels.join(), () => new Judge(this.reference, channels, (label) => !this.resting[label]));
  }

  /** Whether the muscles work far less than they did for this gesture in the calibration. */
  isFaint(reading: Reading, label: number): boolean {
    return effortOf(reading) < (this.efforts.get(label) ?? -Infinity) + Math.log(FAINT_EFFORT);
  }

  /** Whether they work far more, and as much as in some gesture. Then it is no rest, whatever the model says. */
  isFarStronger(reading: Reading, label: number): boolean {
    const aboveOwn = effortOf(reading) > (this.efforts.get(label) ?? Infinity) + Math.log(FAR_STRONGER);
    return aboveOwn && this.resting.some((resting, other) => !resting && !this.isFaint(reading, other));
  }

  /** Overwrites these channels of a window with what their neighbours suggest. */
  fill(values: Float32Array, channels: readonly number[]): void {
    if (channels.length > 0) this.fillers.get(channels.join(), () => fillerOf(this.reference, channels))(values);
  }
}
