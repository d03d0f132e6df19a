// Heavy work as plain data in and out, so that it can run in a thread or on another machine.
import type { Checkpoint } from '../models/model';
import { type Progress, scaledProgress } from '../models/progress';

/** What a job can do where it runs. */
export interface JobContext {
  threads: number;
  progress(update: Progress): void;
  warn(text: string): void;
  /** Offers a checkpoint. `make` is called only when someone listens and one is due. */
  checkpoint(make: () => Checkpoint): void;
}

/** What its caller sees and steers. */
export interface JobControl {
  threads?: number;
  /** Aborting ends the job at once, and rejects with CANCELLED. */
  signal?: AbortSignal;
  /** Aborting asks a network's training to end early and keep its best epoch. `trainToFile` acts on it. */
  finish?: AbortSignal;
  onProgress?(update: Progress): void;
  onWarning?(text: string): void;
  onCheckpoint?(checkpoint: Checkpoint): void;
}

/** A file that exports `run` is a job. Input and output must survive a structured clone. */
export interface JobModule<Input, Output> {
  run(input: Input, context: JobContext): Promise<Output>;
}

/** The control for one of several jobs, which takes the whole work from one fraction to another. */
export function stepOf(control: JobControl, from: number, to: number): JobControl {
  return { ...control, onProgress: control.onProgress && scaledProgress(control.onProgress, from, to) };
}
