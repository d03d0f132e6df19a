// What the side that asks for a job and the worker that runs it agree on.
import type { PackedError } from '../../base/errors';
import type { Progress } from '../../models/model';
import type { JobKind } from '../runner';
import type { StoredValue } from './stored-value';

/** Changes with this file's formats, so that releases that cannot understand each other never meet. */
export const QUEUE_NAME = 'myograph-1';

/** A job is wanted while its lease exists. Its asker renews it, so cancelling or dying frees the worker. */
export const leaseKey = (jobId: string): string => `${QUEUE_NAME}:lease:${jobId}`;
/** Holds a job's `Standing`, and expires. BullMQ's own progress would copy every update into its event stream. */
export const standingKey = (jobId: string): string => `${QUEUE_NAME}:standing:${jobId}`;
export const LEASE_MS = 60_000;
export const POLL_MS = 250;

export interface Order {
  kind: JobKind;
  input: StoredValue;
  /** The worker's own choice when absent. */
  threads?: number;
  checkpoints: boolean;
}

/** Everything so far, since the asker may miss any one update. */
export interface Standing {
  latest?: Progress;
  /** The updates that ended an epoch. */
  epochs: Progress[];
  warnings: string[];
  checkpoint?: StoredValue;
}

/** A job that fails in the queue's sense was lost, and is sent again. A refusal is an answer. */
export type Answer = { output: StoredValue } | { error: PackedError };
