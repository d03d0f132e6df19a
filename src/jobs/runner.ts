// The kinds of job, and what it takes to run them somewhere.
import type { JobControl, JobModule } from './job';

/** Each is the file of that name in kinds/. */
export interface JobKinds {
  train: typeof import('./kinds/train');
  adapt: typeof import('./kinds/adapt');
  recentre: typeof import('./kinds/recentre');
  fold: typeof import('./kinds/fold');
  explain: typeof import('./kinds/explain');
  electrodes: typeof import('./kinds/electrodes');
}

export type JobKind = keyof JobKinds;
const KINDS: Record<JobKind, true> = {
  train: true,
  adapt: true,
  recentre: true,
  fold: true,
  explain: true,
  electrodes: true,
};
export const isJobKind = (name: string): name is JobKind => Object.hasOwn(KINDS, name);

export type JobInput<Kind extends JobKind> = JobKinds[Kind] extends JobModule<infer Input, unknown> ? Input : never;
export type JobOutput<Kind extends JobKind> = Awaited<ReturnType<JobKinds[Kind]['run']>>;

/** How a number of like jobs share the machine. */
export interface Sharing {
  atOnce: number;
  /** Absent to leave it to the machine that runs the job. */
  threadsEach?: number;
}

export interface JobRunner {
  share(jobs: number): Sharing;
  run<Kind extends JobKind>(kind: Kind, input: JobInput<Kind>, control?: JobControl): Promise<JobOutput<Kind>>;
}
