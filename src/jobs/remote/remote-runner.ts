// Sends jobs through BullMQ on Redis to `myograph worker` processes. It is connected only while it has jobs.
import { setTimeout as sleep } from 'node:timers/promises';
import type { Queue } from 'bullmq';
import type { Redis } from 'ioredis';
import type { JobControl } from '../job';
import { cancelled, LocalRunner } from '../local-runner';
import type { JobInput, JobKind, JobOutput, JobRunner, Sharing } from '../runner';
import { connect, type RedisAddress, unreachable } from './connection';
import { type Answer, type Order, QUEUE_NAME } from './protocol';
import { RemoteJob } from './remote-job';
import { SILENCE_NOTE_MS, watchSilence } from './silence';

export interface RemoteOptions extends RedisAddress {
  /** Gives each job the threads that it would have in a local run with this many, and so the same result. */
  threads?: number;
  /** How long Redis may be away or silent in the middle of a job. */
  patienceMs?: number;
}

/** More are queued as these finish. */
const MAX_QUEUED_JOBS = 64;
const PATIENCE_MS = 60_000;
const WITHDRAW_MS = 1000;

interface Link {
  redis: Redis;
  queue: Queue<Order, Answer>;
  /** Rejects when Redis has been away for too long. */
  lost: Promise<never>;
  close(): void;
}

async function openLink(options: RemoteOptions): Promise<Link> {
  const { redis, bullmq } = await connect(options);
  const queue = new bullmq.Queue<Order, Answer>(QUEUE_NAME, { connection: redis });
  // Faults while reconnecting are expected; `lost` reports one that lasts.
  queue.on('error', () => undefined);
  let endWatch = (): void => undefined;
  const lost = new Promise<never>((_, reject) => {
    endWatch = watchSilence(redis, options.patienceMs ?? PATIENCE_MS, () =>
      reject(unreachable(options, redis.status === 'ready' ? 'it stopped answering' : 'the connection was lost')),
    );
  });
  const close = (): void => {
    endWatch();
    queue.close().catch(() => undefined);
    redis.disconnect();
  };
  return { redis, queue, lost, close };
}

export class RemoteRunner implements JobRunner {
  private link?: Promise<Link>;
  private jobs = 0;

  constructor(private readonly options: RemoteOptions) {}

  share(jobs: number): Sharing {
    const { threads } = this.options;
    return {
      atOnce: Math.min(jobs, MAX_QUEUED_JOBS),
      threadsEach: threads && new LocalRunner({ threads }).share(jobs).threadsEach,
    };
  }

  async run<Kind extends JobKind>(
    kind: Kind,
    input: JobInput<Kind>,
    control: JobControl = {},
  ): Promise<JobOutput<Kind>> {
    this.link ??= openLink(this.options);
    const { link } = this;
    this.jobs++;
    try {
      return await this.runOn(await link, kind, input, control);
    } finally {
      if (--this.jobs === 0) {
        this.link = undefined;
        await link.then(
          ({ close }) => close(),
          () => undefined,
        );
      }
    }
  }

  private async runOn<Output>(
    { redis, queue, lost }: Link,
    kind: JobKind,
    input: unknown,
    control: JobControl,
  ): Promise<Output> {
    const over = new AbortController();
    const job = new RemoteJob<Output>(redis, queue, { threads: this.options.threads, ...control, signal: over.signal });
    // A command that waits for Redis cannot be interrupted, so the job is raced instead.
    const stopped = new Promise<never>((_, reject) => {
      if (control.signal?.aborted) reject(cancelled());
      control.signal?.addEventListener('abort', () => reject(cancelled()), { signal: over.signal });
    });
    const endWatch = watchSilence(redis, SILENCE_NOTE_MS, () =>
      control.onWarning?.(`Redis at ${this.options.url} is not answering. The work goes on if it comes back soon.`),
    );
    try {
      return await Promise.race([stopped, lost, job.run(kind, input)]);
    } finally {
      endWatch();
      over.abort();
      await Promise.race([job.withdraw().catch(() => undefined), sleep(WITHDRAW_MS, undefined, { ref: false })]);
    }
  }
}
