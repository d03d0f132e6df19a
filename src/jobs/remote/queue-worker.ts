// Takes jobs from the queue and runs each in a thread of this machine.
import type { Job } from 'bullmq';
import type { Redis } from 'ioredis';
import { hasCode, messageOf, packError } from '../../base/errors';
import type { JobControl } from '../job';
import { LocalRunner } from '../local-runner';
import { isJobKind, type JobInput, type JobKind } from '../runner';
import { connect, type RedisAddress } from './connection';
import {
  type Answer,
  LEASE_MS,
  leaseKey,
  type Order,
  POLL_MS,
  QUEUE_NAME,
  type Standing,
  standingKey,
} from './protocol';
import { SILENCE_NOTE_MS, watchSilence } from './silence';
import { pack, unpack } from './stored-value';

export interface WorkerOptions extends RedisAddress {
  /** How many jobs run at once. */
  jobs: number;
  /** For each job that asks for no number of its own. */
  threads: number;
  /** After this long without a sign of life, a worker's job goes to another. */
  lockMs: number;
  log(text: string): void;
}

/** Checkpoints cross the network, so they come less often than locally. */
const CHECKPOINT_MS = 60_000;
const MAX_TAKEOVERS = 3;

async function runOrder(redis: Redis, job: Job<Order, Answer>, runner: LocalRunner): Promise<Answer> {
  const { kind, input, threads, checkpoints } = job.data;
  if (!isJobKind(kind))
    return { error: { code: 'WORKER', message: `A worker cannot run "${kind}" jobs. Upgrade Myograph there.` } };
  const wanted = async (): Promise<boolean> => (await redis.exists(leaseKey(String(job.id)))) === 1;
  if (!(await wanted())) throw new Error('nobody waits for it');

  const standing: Standing = { epochs: [], warnings: [] };
  const unwanted = new AbortController();
  const control: JobControl = {
    threads,
    signal: unwanted.signal,
    onProgress: (update) => (update.epoch ? standing.epochs.push(update) : Object.assign(standing, { latest: update })),
    onWarning: (warning) => standing.warnings.push(warning),
    ...(checkpoints && {
      onCheckpoint: (made) =>
        void pack(redis, made).then(
          (checkpoint) => Object.assign(standing, { checkpoint }),
          () => undefined,
        ),
    }),
  };
  const report = async (): Promise<void> => {
    if (await wanted()) await redis.set(standingKey(String(job.id)), JSON.stringify(standing), 'PX', LEASE_MS);
    else unwanted.abort();
  };
  const unpacked = await unpack<JobInput<JobKind>>(redis, input);
  // Each report waits for the one before, so none pile up while Redis is away.
  const reporter: NodeJS.Timeout = setTimeout(async () => {
    await report().catch(() => undefined);
    reporter.refresh();
  }, POLL_MS);
  try {
    const result = await runner.run(kind, unpacked, control).then(
      (output) => ({ output }),
      (error: unknown) => {
        if (hasCode(error, 'CANCELLED')) throw new Error('nobody waits for it');
        return { error: packError(error) };
      },
    );
    await report();
    return 'error' in result ? result : { output: await pack(redis, result.output) };
  } finally {
    clearTimeout(reporter);
  }
}

/** Resolves once connected, and works until the process ends. */
export async function startQueueWorker({ jobs, threads, lockMs, log, ...address }: WorkerOptions): Promise<void> {
  const { redis, bullmq } = await connect(address);
  const runner = new LocalRunner({ threads, checkpointMs: CHECKPOINT_MS });
  const worker = new bullmq.Worker<Order, Answer>(QUEUE_NAME, (job) => runOrder(redis, job, runner), {
    connection: redis,
    concurrency: jobs,
    lockDuration: lockMs,
    stalledInterval: lockMs / 2,
    maxStalledCount: MAX_TAKEOVERS,
  });
  watchSilence(redis, SILENCE_NOTE_MS, () => log('Redis is not answering. Waiting for it.'));
  let lastFault = '';
  worker.on('error', (error) => {
    if (messageOf(error) !== lastFault) log(`Redis: ${messageOf(error)}`);
    lastFault = messageOf(error);
  });
  worker.on('active', ({ name, id }) => log(`Started ${name} ${id}`));
  worker.on('completed', ({ name, id }) => log(`Finished ${name} ${id}`));
  worker.on('failed', (job, error) => log(`Gave up ${job?.name} ${job?.id}: ${error.message}`));
  await worker.waitUntilReady();
  log(`Waiting for jobs from ${address.url}`);
}
