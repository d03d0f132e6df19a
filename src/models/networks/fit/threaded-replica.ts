// A thread with a copy of the network. Weights and gradients cross in shared memory.
import { join } from 'node:path';
import type { Worker } from 'node:worker_threads';
import { type PackedError, packError, unpackError } from '../../../base/errors';
import { startThread } from '../../../base/thread';
import type { Dataset } from '../../../datasets/dataset';
import type { Blueprint } from '../instance';
import type { Replica } from './replica';

export type ReplicaMethod = 'learn' | 'forward' | 'backward' | 'score';
export type SharedWeights = Record<string, { shape: number[]; data: Float32Array }>;

export interface ReplicaSetup {
  blueprint: Blueprint;
  data: Dataset;
  weights: SharedWeights;
  /** Where the thread leaves its sums after `learn` and `backward`. */
  gradients: Record<string, Float32Array>;
  keptBytes: number;
}

export interface ReplicaTask<Method extends ReplicaMethod = ReplicaMethod> {
  method: Method;
  argument: Parameters<Replica[Method]>[0];
  /** The shared weights to read first. */
  changed: string[];
}

export interface ReplicaReply {
  result?: unknown;
  error?: PackedError;
}

export class ThreadedReplica {
  readonly gradients: Record<string, Float32Array>;
  readonly ready: Promise<unknown>;
  private readonly worker: Worker;
  private settle?: (reply: ReplicaReply) => void;
  private failure?: PackedError;

  constructor(setup: ReplicaSetup) {
    this.gradients = setup.gradients;
    this.worker = startThread(join(__dirname, 'replica-thread.js'), setup, (death) => {
      this.failure = packError(death);
      this.settle?.({ error: this.failure });
    });
    this.worker.on('message', (reply: ReplicaReply) => this.settle?.(reply));
    this.ready = this.nextReply();
  }

  /** One task at a time. */
  run<Method extends ReplicaMethod>(task: ReplicaTask<Method>): Promise<ReturnType<Replica[Method]>> {
    this.worker.postMessage(task);
    return this.nextReply() as Promise<ReturnType<Replica[Method]>>;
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
