// myograph worker: trains, evaluates and prunes for other machines.
import { availableParallelism } from 'node:os';
import type { Command } from 'commander';
import { positiveNumber } from '../arguments';

interface WorkerFlags {
  redis: string;
  jobs: number;
  threads?: number;
  lockMs: number;
}

async function work({ redis, jobs: wanted, threads, lockMs }: WorkerFlags): Promise<void> {
  const { startQueueWorker } = await import('../../jobs/remote/queue-worker.js');
  const jobs = Math.ceil(wanted);
  await startQueueWorker({
    url: redis,
    password: process.env.MYOGRAPH_REDIS_PASSWORD,
    jobs,
    threads: Math.max(1, Math.floor(threads ?? availableParallelism() / jobs)),
    lockMs: Math.ceil(lockMs),
    log: (text) => process.stderr.write(`${text}\n`),
  });
}

export function register(program: Command): void {
  program
    .command('worker')
    .description('run jobs that trainers send through Redis; the password comes from MYOGRAPH_REDIS_PASSWORD')
    .requiredOption('--redis <url>', 'such as redis://host:6379')
    .option('--jobs <n>', 'how many jobs to run at once', positiveNumber, 1)
    .option('--threads <n>', 'threads for a job that asks for no number (default: all cores, shared)', positiveNumber)
    .option('--lock-ms <ms>', 'how soon another worker takes over if this one dies', positiveNumber, 20_000)
    .action(work);
}
