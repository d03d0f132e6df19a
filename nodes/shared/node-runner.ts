// The job runner of a node that does heavy work.
import { availableParallelism } from 'node:os';
import { type Placement, runnerFor } from '../../src/jobs/placement';
import type { JobRunner } from '../../src/jobs/runner';
import type { NodeHost } from './host';

export const placementCredentials = { redisPassword: { type: 'password' } } as const;

/** Locally it leaves a core to live streams, and runs behind them. */
export function nodeRunner({ node }: NodeHost, placement: Placement): JobRunner {
  const { redisPassword } = (node.credentials ?? {}) as { redisPassword?: string };
  return runnerFor(placement, redisPassword, { threads: Math.max(1, availableParallelism() - 1), background: true });
}
