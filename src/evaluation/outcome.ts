// What an evaluation observed, before any metric is worked out.
import type { JsonObject } from '../base/json';
import type { EpochRecord } from '../models/model';
import type { RegressionOutcome } from './regression';

/** One model, trained once and tested on windows that it never saw. Columns have one entry a test window, in time order. */
export interface FoldOutcome {
  subject: string;
  /** Such as "repetition 2". */
  name: string;
  /** The names that `truth` and `predicted` index: the model's gestures, then any that only the test has. */
  gestures: string[];
  truth: Int32Array;
  predicted: Int32Array;
  confidence: Float32Array;
  contractions: Int32Array;
  regression?: RegressionOutcome;
  trainWindows: number;
  /** Those of the training windows that were set aside to choose the best epoch. */
  validationWindows?: number;
  trainSeconds: number;
  /** Mean time to classify one window. */
  predictMs: number;
  parameters: number;
  history: EpochRecord[];
}

/** All folds of one trainer. */
export interface EvaluationOutcome {
  /** The trainer's name, or its model's. */
  name: string;
  options: JsonObject;
  split: string;
  warnings: string[];
  folds: FoldOutcome[];
}
