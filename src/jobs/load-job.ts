// Loads a kind of job in the thread that will run it.
import type { JobModule } from './job';
import type { JobInput, JobKind, JobOutput } from './runner';

export function loadJob<Kind extends JobKind>(kind: Kind): JobModule<JobInput<Kind>, JobOutput<Kind>> {
  return require(`./kinds/${kind}`);
}
