// The inside of a job's thread.
import { setPriority } from 'node:os';
import { parentPort, workerData } from 'node:worker_threads';
import { sum } from '../base/arrays';
import { type PackedError, packError } from '../base/errors';
import type { Checkpoint, Progress } from '../models/model';
import type { JobContext } from './job';
import { loadJob } from './load-job';
import type { JobInput, JobKind } from './runner';
import { inSharedMemory } from './shared-memory';

export interface JobOrder {
  kind: JobKind;
  input: unknown;
  threads: number;
  /** Absent when nobody keeps checkpoints. */
  checkpointMs?: number;
  background: boolean;
}

export type JobNews =
  | { progress: Progress }
  | { warning: string }
  | { checkpoint: Checkpoint }
  | { output: unknown }
  | { error: PackedError };

const PROGRESS_INTERVAL_MS = 100;
/** Large checkpoints come less often, to spare a memory card. */
const CHECKPOINT_BYTES_PER_MS = 2000;
const BACKGROUND_NICENESS = 10;

const { kind, input, threads, checkpointMs = Infinity, background } = workerData as JobOrder;
const tell = (news: JobNews, given?: ArrayBuffer[]): void => parentPort?.postMessage(news, given);
let progressAt = -Infinity;
let checkpointAt = performance.now();

const context: JobContext = {
  threads,
  progress(progress) {
    if (!progress.epoch && performance.now() - progressAt < PROGRESS_INTERVAL_MS) return;
    progressAt = performance.now();
    tell({ progress });
  },
  warn: (warning) => tell({ warning }),
  checkpoint(make) {
    if (performance.now() - checkpointAt < checkpointMs) return;
    const checkpoint = make();
    const buffers = Object.values(checkpoint.tensors).map(({ data }) => data.buffer as ArrayBuffer);
    checkpointAt = performance.now() + sum(buffers.map(({ byteLength }) => byteLength)) / CHECKPOINT_BYTES_PER_MS;
    tell({ checkpoint }, buffers);
  },
};

function yieldToLiveStreams(): void {
  // Only on Linux does a priority belong to one thread and those it starts; elsewhere it would slow the whole process.
  if (process.platform !== 'linux') return;
  try {
    setPriority(BACKGROUND_NICENESS);
  } catch {
    // The process already runs at a lower priority.
  }
}

async function work(): Promise<void> {
  if (background) yieldToLiveStreams();
  tell({ output: inSharedMemory(await loadJob(kind).run(input as JobInput<JobKind>, context)) });
}

work().catch((error: unknown) => tell({ error: packError(error) }));
