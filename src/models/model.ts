// A trained model as plain data, and what each kind of model must be able to do.

import type { JsonObject } from '../base/json';
import type { StoredTensor } from '../base/tensor-file';
import type { Dataset, ModelInput } from '../datasets/dataset';
import type { Stretches } from '../datasets/stretches';
import type { Wiring } from '../datasets/wiring';
import type { Traces } from '../numeric/traces';
import type { Prediction } from '../signal/prediction';

import type { EpochRecord, Progress } from './progress';

export type { EpochRecord, Progress, StoredTensor };

/** What a learner works out from training data. */
export interface Fitted {
  /** The sizes and choices that, with the tensors, make the predictor again. */
  settings: JsonObject;
  tensors: Record<string, StoredTensor>;
  /** How many numbers were learnt. */
  parameters: number;
  /** Empty for a model without epochs. */
  history: EpochRecord[];
}

/** Signal that the model labelled itself while it adapted. */
export interface Session extends Stretches {
  /** Channels whose signal is not to be learnt from. */
  badChannels: number[];
}

/** Its channels are always in the order, and have the signs, of the wearing that the model was last adapted to. */
export interface KeptSignal {
  calibration: Stretches;
  /** How the calibration's contractions began, if the model learnt that. */
  onsets?: Stretches;
  /** Oldest first. */
  sessions: Session[];
}

export interface Model extends Fitted {
  /** The trainer's `model` option, such as "emg-gnn". */
  kind: string;
  input: ModelInput;
  gestures: string[];
  /** Least and greatest summed mean absolute value of each gesture in training. */
  amplitudeRanges: [number, number][];
  /** The trainer's options; `validationSides` finds the validation windows again from them. */
  options: JsonObject;
  /** Fingerprints of the signal that it, or a model that it started from, was trained on. Older files have none. */
  trainedOn?: number[];
  /** From the live channels to those that the tensors were fitted on, where they differ. */
  wiring?: Wiring;
  /** Absent in files of format version 1, and in models that are only evaluated. */
  kept?: KeptSignal;
}

/** Everything that a fit needs to go on from the end of an epoch with the same result. Its tensors are copies, to give away. */
export interface Checkpoint {
  state: JsonObject;
  tensors: Record<string, StoredTensor>;
}

export interface FitContext {
  /** How many threads the fit may keep busy. */
  threads: number;
  /** May be called as often as is handy; the caller thins it out. */
  progress(update: Progress): void;
  warn(text: string): void;
  /** Start from this model and adapt it to the data. Its gestures may differ; its input does not. */
  from?: Model;
  resume?: Checkpoint;
  /** Train no further epoch, and give the best of those in `resume`. */
  finish?: boolean;
  /** Offers a checkpoint after an epoch. `make` is called only when one is due. */
  checkpoint?(make: () => Checkpoint): void;
}

/** What a regression model makes of a window. */
export interface Regressed extends Required<Pick<Prediction, 'outputs' | 'estimates'>> {
  /** The window's distance from the training signal, over the usual one. */
  strangeness: number;
}

export interface Predictor {
  /** Probabilities in the order of the model's gestures, for [context, samples, channels]. Valid until the next call. */
  predict(window: Float32Array): Float32Array;
  /** Only a regression model has it. It tells of the window that was last predicted. */
  regressed?(): Regressed;
  /** The window that was last predicted, without its means, if the model has it so. Valid until others are made. */
  traces?(): Traces | undefined;
  /** The features that the last layer decides from. Valid until the next call. */
  embed?(window: Float32Array): Float32Array;
  dispose(): void;
}

/** The trainer options that every kind has. Those of its own come beside them. */
export interface CommonOptions {
  model: string;
  seed: number;
}

/** Runs in a worker, and may block it. */
export interface Learner {
  /** The result's outputs are in the order of `data.gestures`. */
  fit(data: Dataset, options: CommonOptions, context: FitContext): Promise<Fitted>;
  /** Checks the settings against the tensors before it allocates; refuses with BAD_MODEL. */
  load(model: Model): Promise<Predictor>;
  /** Adapts to a new user or session without looking at the labels. */
  recentre?(model: Model, data: Dataset): Promise<Fitted>;
}

/** A row of `modelKinds`. It is cheap to import: the learner loads only where it runs. */
export interface ModelKind {
  title: string;
  /** Whether the windows must carry a graph from emg-graph. */
  needsGraph: boolean;
  /** Values for the trainer's options that the user left empty. */
  defaults: JsonObject;
  learner(): Promise<Learner>;
}
