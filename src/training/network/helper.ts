// A thread with a copy of the network. Weights and gradients cross in shared memory.
import { join } from 'node:path';
import type { Worker } from 'node:worker_threads';
import { type PackedError, packError, unpackError } from '../../base/errors';
import { startThread } from '../../jobs/thread';
import type { Blueprint } from '../../models/networks/instance';
import type { Dataset } from '../dataset';
import type { Shard } from './shard';

export type ShardMethod = 'learn' | 'forward' | 'backward' | 'score';
export type SharedWeights = Record<string, { shape: number[]; data: Float32Array }>;

export interface HelperSetup {
  blueprint: Blueprint;
  data: Dataset;
  weights: SharedWeights;
  /** Where the thread leaves its sums after `learn` and `backward`. */
  gradients: Record<string, Float32Array>;
  keptBytes: number;
}

export interface HelperTask<Method extends ShardMethod = ShardMethod> {
  method: Method;
  argument: Parameters<Shard[Method]>[0];
  /** The shared weights to read first. */
  changed: string[];
}

export interface HelperReply {
  result?: unknown;
  error?: PackedError;
}

export class Helper {
  readonly gradients: Record<string, Float32Array>;
  readonly ready: Promise<unknown>;
  private readonly worker: Worker;
  private settle?: (reply: HelperReply) => void;
  private failure?: PackedError;

  constructor(setup: HelperSetup) {
    this.gradients = setup.gradients;
    this.worker = startThread(join(__dirname, 'helper-thread.js'), setup, (death) => {
      this.failure = packError(death);
      this.settle?.({ error: this.failure });
    });
    this.worker.on('message', (reply: HelperReply) => this.settle?.(reply));
    this.ready = this.nextReply();
  }

  /** One task at a time. */
  run<Method extends ShardMethod>(task: HelperTask<Method>): Promise<ReturnType<Shard[Method]>> {
    this.worker.postMessage(task);
    return this.nextReply() as Promise<ReturnType<Shard[Method]>>;
  }

  async stop(): Promise<void> {
    await this.worker.terminate();
  }

  private nextReply(): Promise<unknown> {
    return new Promise((resolve, reject) => {
      this.settle = ({ result, error }) => (error ? reject(unpackError(error)) : resolve(result));
      if (this.failure) this.settle({ error: this.failure });
    });
  }
}
