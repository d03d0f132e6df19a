// Shares each batch among threads. The parts and the order of their sums are fixed, so a result can be repeated.

import type * as tf from '@tensorflow/tfjs-core';
import { range } from '../../../base/arrays';
import { sharedFloats } from '../../../base/shared-arrays';
import type { Dataset } from '../../../datasets/dataset';
import { addInto, tensorOf, valuesOf } from '../../../engine/in-place';
import type { NetworkInstance } from '../instance';
import { type Score, totalScore } from './loss';
import { evenRuns, inTrunk, KEPT_ACTIVATION_BYTES, type Part, Replica, splitPart } from './replica';
import { type ReplicaMethod, type SharedWeights, ThreadedReplica } from './threaded-replica';

export class DataParallel {
  private readonly own: Replica;
  private readonly threaded: ThreadedReplica[];
  private readonly shared: SharedWeights = {};
  /** The weights whose gradients the other threads sum. A whole-batch head learns in this thread alone. */
  private readonly spread: string[];

  /** Call `ready` before any work, and `dispose` in any case. */
  constructor(
    private readonly instance: NetworkInstance,
    data: Dataset,
    learning: readonly string[],
    threads: number,
  ) {
    const { weights, network, blueprint } = instance;
    const keptBytes = KEPT_ACTIVATION_BYTES / threads;
    this.own = new Replica(instance, data, learning, keptBytes);
    this.spread = learning.filter((name) => !network.wholeBatchHead || inTrunk(name));
    if (threads > 1) {
      for (const [name, { shape, size }] of weights.variables) this.shared[name] = { shape, data: sharedFloats(size) };
      this.publish([...weights.variables.keys()]);
    }
    this.threaded = range(threads - 1).map(() => {
      const gradients = Object.fromEntries(this.spread.map((name) => [name, sharedFloats(weights.get(name).size)]));
      return new ThreadedReplica({ blueprint, data, weights: this.shared, gradients, keptBytes });
    });
  }

  /** The sums that `learn` adds to. */
  get gradients(): Map<string, tf.Variable> {
    return this.own.gradients;
  }

  async ready(): Promise<void> {
    await Promise.all(this.threaded.map(({ ready }) => ready));
  }

  /** Adds the gradient of the batch's mean loss to `gradients`. */
  async learn(batch: Part): Promise<Score> {
    const threads = Math.min(this.threaded.length + 1, batch.indices.length);
    const scores = this.instance.network.wholeBatchHead
      ? await this.learnAroundHead(batch, threads)
      : await this.share('learn', splitPart(batch, threads), this.spread);
    for (const { gradients } of this.threaded.slice(0, threads - 1)) {
      for (const name of this.spread) {
        const total = this.gradients.get(name) as tf.Variable;
        const part = tensorOf(total.shape, gradients[name]);
        addInto(total, part);
        part.dispose();
      }
    }
    return totalScore(scores);
  }

  async score(indices: readonly number[]): Promise<Score> {
    return totalScore(await this.share('score', evenRuns(indices, this.threaded.length + 1), Object.keys(this.shared)));
  }

  async dispose(): Promise<void> {
    this.own.dispose();
    await Promise.all(this.threaded.map((replica) => replica.stop()));
  }

  private async learnAroundHead(batch: Part, threads: number): Promise<Score[]> {
    const staged = this.own.stage(batch);
    await this.share('forward', splitPart(staged, threads), this.spread);
    return [this.own.learnHead(staged), ...(await this.share('backward', Array(threads).fill(undefined), []))];
  }

  private publish(names: readonly string[]): void {
    for (const name of names) this.shared[name].data.set(valuesOf(this.instance.weights.get(name)));
  }

  /** Runs a method on the first argument in this thread, and on the others in the other threads. */
  private share<Method extends ReplicaMethod>(
    method: Method,
    [first, ...others]: Parameters<Replica[Method]>[0][],
    changed: string[],
  ): Promise<ReturnType<Replica[Method]>[]> {
    if (others.length > 0) this.publish(changed);
    const elsewhere = others.map((argument, index) => this.threaded[index].run({ method, argument, changed }));
    const here = async (): Promise<ReturnType<Replica[Method]>> =>
      this.own[method](first as never) as ReturnType<Replica[Method]>;
    return Promise.all([here(), ...elsewhere]);
  }
}
