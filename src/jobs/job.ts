// Heavy work as plain data in and out, so that it can run in a thread or on another machine.
import type { Checkpoint, Progress } from '../models/model';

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
  onProgress?(update: Progress): void;
  onWarning?(text: string): void;
  onCheckpoint?(checkpoint: Checkpoint): void;
}

/** A file that exports `run` is a job. Input and output must survive a structured clone. */
export interface JobModule<Input, Output> {
  run(input: Input, context: JobContext): Promise<Output>;
}

type Listener = (update: Progress) => void;

const scaled =
  (listener: Listener, from: number, to: number): Listener =>
  (update) =>
    listener({ ...update, fraction: from + (to - from) * update.fraction });

/** The context for a step that takes the job from one fraction to another. */
export function partOf<Context extends Pick<JobContext, 'progress'>>(
  context: Context,
  from: number,
  to: number,
): Context {
  return { ...context, progress: scaled(context.progress, from, to) };
}

/** The same for a caller whose work is several jobs. */
export function stepOf(control: JobControl, from: number, to: number): JobControl {
  return { ...control, onProgress: control.onProgress && scaled(control.onProgress, from, to) };
}
