// Runs each job in a new thread on this machine, so that cancelling or a crash leaves nothing behind.
import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { MyographError, unpackError } from '../base/errors';
import { startThread } from '../base/thread';
import type { JobControl } from './job';
import type { JobNews, JobOrder } from './job-thread';
import type { JobInput, JobKind, JobOutput, JobRunner, Sharing } from './runner';

export interface LocalOptions {
  /** All cores by default. */
  threads?: number;
  /** Run at a low priority, behind live streams. */
  background?: boolean;
  checkpointMs?: number;
}

const CHECKPOINT_MS = 15_000;

export const cancelled = (): MyographError => new MyographError('CANCELLED', 'The work was cancelled.');

export class LocalRunner implements JobRunner {
  private readonly threads: number;

  constructor(private readonly options: LocalOptions = {}) {
    this.threads = options.threads ?? availableParallelism();
  }

  /** Whole jobs side by side never wait for each other, so that beats threads within one. */
  share(jobs: number): Sharing {
    const atOnce = Math.max(1, Math.min(jobs, this.threads));
    return { atOnce, threadsEach: Math.floor(this.threads / atOnce) };
  }

  run<Kind extends JobKind>(kind: Kind, input: JobInput<Kind>, control: JobControl = {}): Promise<JobOutput<Kind>> {
    const { signal, threads = this.threads } = control;
    const { background = false, checkpointMs = CHECKPOINT_MS } = this.options;
    const order: JobOrder = { kind, input, threads, background, ...(control.onCheckpoint && { checkpointMs }) };
    return new Promise((resolve, reject) => {
      if (signal?.aborted) throw cancelled();
      let settle: (() => void) | undefined;
      // The promise settles only when the thread is gone.
      const worker = startThread(join(__dirname, 'job-thread.js'), order, (death) => {
        signal?.removeEventListener('abort', cancel);
        if (settle) settle();
        else reject(death);
      });
      const finish = (outcome: () => void): void => {
        settle ??= outcome;
        void worker.terminate();
      };
      const cancel = (): void => finish(() => reject(cancelled()));
      signal?.addEventListener('abort', cancel);
      worker.on('message', (news: JobNews) => {
        if (settle) return;
        if ('progress' in news) control.onProgress?.(news.progress);
        else if ('warning' in news) control.onWarning?.(news.warning);
        else if ('checkpoint' in news) control.onCheckpoint?.(news.checkpoint);
        else if ('error' in news) finish(() => reject(unpackError(news.error)));
        else finish(() => resolve(news.output as JobOutput<Kind>));
      });
    });
  }
}
