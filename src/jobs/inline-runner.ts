// Runs jobs in the calling thread, for a job that is made of other jobs.
import type { JobContext, JobControl, JobModule } from './job';
import type { JobInput, JobKind, JobOutput, JobRunner } from './runner';

export function loadJob<Kind extends JobKind>(kind: Kind): JobModule<JobInput<Kind>, JobOutput<Kind>> {
  return require(`./kinds/${kind}`);
}

export function inlineRunner({ threads, warn }: Pick<JobContext, 'threads' | 'warn'>): JobRunner {
  return {
    share: () => ({ atOnce: 1, threadsEach: threads }),
    run: (kind, input, control: JobControl = {}) =>
      loadJob(kind).run(input, {
        threads,
        warn,
        progress: (update) => control.onProgress?.(update),
        checkpoint: () => undefined,
      }),
  };
}
