// How far a fit, or any other long work, has come.

export interface EpochRecord {
  epoch: number;
  loss: number;
  accuracy: number;
  validationLoss?: number;
  validationAccuracy?: number;
  learningRate: number;
  seconds: number;
}

export interface Progress {
  /** A few words, such as "epoch 3/20". */
  phase: string;
  /** Of the whole job, from 0 to 1. */
  fraction: number;
  /** Present when an epoch has just ended. */
  epoch?: EpochRecord;
}

type Listener = (update: Progress) => void;

/** A listener for a step that takes the whole work from one fraction to another. */
export function scaledProgress(listener: Listener, from: number, to: number): Listener {
  return (update) => listener({ ...update, fraction: from + (to - from) * update.fraction });
}

/** The context for such a step. */
export function partOf<Context extends { progress: Listener }>(context: Context, from: number, to: number): Context {
  return { ...context, progress: scaledProgress(context.progress, from, to) };
}
