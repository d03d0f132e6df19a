// Follows one job through the queue until a worker has answered, sending it again whenever Redis has lost it.
import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Queue } from 'bullmq';
import type { Redis } from 'ioredis';
import { MyographError, messageOf, unpackError } from '../../base/errors';
import type { Checkpoint } from '../../models/model';
import type { JobControl } from '../job';
import type { JobKind } from '../runner';
import { type Answer, LEASE_MS, leaseKey, type Order, POLL_MS, type Standing, standingKey } from './protocol';
import { pack, renew, unpack } from './stored-value';

const MAX_SENDS = 5;
const RENEW_MS = 30_000;
const NO_WORKER_MS = 5000;
const KEEP_ANSWER = { age: 600 };

export class RemoteJob<Output> {
  private id = '';
  private seen = { epochs: 0, warnings: 0, checkpoint: '' };

  constructor(
    private readonly redis: Redis,
    private readonly queue: Queue<Order, Answer>,
    private readonly control: JobControl,
  ) {}

  async run(kind: JobKind, input: unknown): Promise<Output> {
    for (let sends = 1; ; sends++) {
      try {
        return await this.sendAndFollow(kind, input);
      } catch (error) {
        if (error instanceof MyographError || this.control.signal?.aborted) throw error;
        if (sends === MAX_SENDS) {
          throw new MyographError(
            'WORKER',
            `A job was lost ${sends} times (${messageOf(error)}). Check Redis and the workers' memory.`,
          );
        }
        await sleep(sends * POLL_MS);
      }
    }
  }

  /** Frees the worker and the queue. */
  async withdraw(): Promise<void> {
    await this.redis.del(leaseKey(this.id), standingKey(this.id));
    await this.queue.remove(this.id);
    // BullMQ keeps a copy of every answer in its event stream, which nobody reads and which never expires.
    await this.redis.del(this.queue.toKey('events'));
  }

  private async sendAndFollow(kind: JobKind, input: unknown): Promise<Output> {
    const { redis, queue, control } = this;
    if (this.id) await this.withdraw();
    // A new id each time, so that an answer to an earlier send can never count as well.
    this.id = randomUUID();
    const order: Order = {
      kind,
      input: await pack(redis, input),
      threads: control.threads,
      checkpoints: Boolean(control.onCheckpoint),
    };
    control.signal?.throwIfAborted();
    await redis.set(leaseKey(this.id), 1, 'PX', LEASE_MS);
    await queue.add(kind, order, { jobId: this.id, removeOnComplete: KEEP_ANSWER, removeOnFail: KEEP_ANSWER });

    const sentAtMs = performance.now();
    let renewedAtMs = sentAtMs;
    let warned = false;
    for (;;) {
      await sleep(POLL_MS, undefined, { signal: control.signal });
      const job = await queue.getJob(this.id);
      if (!job || !(await redis.pexpire(leaseKey(this.id), LEASE_MS))) throw new Error('Redis forgot it');
      // A worker of release 0.1 reports through BullMQ.
      const standing: unknown = JSON.parse((await redis.get(standingKey(this.id))) ?? 'null') ?? job.progress;
      if (typeof standing === 'object') await this.relay(standing as Standing);
      if (job.returnvalue && 'error' in job.returnvalue) throw unpackError(job.returnvalue.error);
      if (job.returnvalue) return unpack<Output>(redis, job.returnvalue.output);
      if (job.failedReason) throw new Error(job.failedReason);
      if (performance.now() - renewedAtMs > RENEW_MS) {
        renewedAtMs = performance.now();
        await renew(redis, order.input);
      }
      if (!warned && !job.processedOn && performance.now() - sentAtMs > NO_WORKER_MS) {
        warned = true;
        if ((await queue.getWorkersCount()) === 0)
          control.onWarning?.('No worker is connected yet. Start "myograph worker --redis URL".');
      }
    }
  }

  private async relay({ latest, epochs, warnings, checkpoint }: Standing): Promise<void> {
    const { control, seen } = this;
    for (const update of epochs.slice(seen.epochs)) control.onProgress?.(update);
    for (const warning of warnings.slice(seen.warnings)) control.onWarning?.(warning);
    if (latest) control.onProgress?.(latest);
    if (checkpoint && checkpoint.json !== seen.checkpoint)
      control.onCheckpoint?.(await unpack<Checkpoint>(this.redis, checkpoint));
    this.seen = {
      epochs: Math.max(seen.epochs, epochs.length),
      warnings: Math.max(seen.warnings, warnings.length),
      checkpoint: checkpoint?.json ?? '',
    };
  }
}
