// Runs jobs for a command, with a progress bar.
import type { JobControl } from '../jobs/job';
import { type Placement, runnerFor } from '../jobs/placement';
import type { JobRunner } from '../jobs/runner';
import { warn, withProgress } from './output';

export function runWork<Result>(
  placement: Placement,
  task: (runner: JobRunner, control: JobControl) => Promise<Result>,
): Promise<Result> {
  const runner = runnerFor(placement, process.env.MYOGRAPH_REDIS_PASSWORD);
  return withProgress((onProgress) => task(runner, { onProgress, onWarning: warn }));
}
