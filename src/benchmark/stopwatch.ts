// One prediction and one training step of a network at a given size, ready to be timed again and again.
import * as tf from '@tensorflow/tfjs-core';
import { range } from '../base/arrays';
import { type Dataset, windowOf } from '../datasets/dataset';
import { startEngine, withStockKernels } from '../engine/backend';
import { flopCount } from '../engine/flops';
import { allocate } from '../engine/kernel';
import { multiply, packed, rowsOf } from '../engine/matrix';
import type { Predictor } from '../models/model';
import type { BenchCase } from '../models/networks/entry';
import { DataParallel } from '../models/networks/fit/data-parallel';
import { newInstance, usefulThreads } from '../models/networks/fit/learner';
import { Optimiser } from '../models/networks/fit/optimiser';
import { type Part, Replica } from '../models/networks/fit/replica';
import type { NetworkInstance } from '../models/networks/instance';
import { predictorOf } from '../models/networks/predictor';
import { benchDataset } from './bench-case';

export type Work = () => unknown;

export function median(values: readonly number[]): number {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

/** The time of each run: `least` of them, and more until `budgetMs` has passed. */
export async function timesMs(work: Work, least: number, budgetMs = 0): Promise<number[]> {
  const times: number[] = [];
  for (const endMs = performance.now() + budgetMs; times.length < least || performance.now() < endMs; ) {
    const startMs = performance.now();
    await work();
    times.push(performance.now() - startMs);
  }
  return times;
}

/** The matrix kernel at its best: on packed operands that stay in the cache. */
export async function peakGflops(): Promise<number> {
  await startEngine('wasm');
  const [m, n, k, repeats] = [120, 48, 128, 20];
  const [a, b, c] = tf.tidy(() => [
    tf.ones([m, k]),
    packed({ tensor: tf.ones([k, n]), row: n }, k, n),
    allocate([m, n]),
  ]);
  const work = (): void => {
    for (let i = 0; i < repeats; i++) multiply({ m, n, k, a: rowsOf(a, k), b, c: rowsOf(c, n) });
  };
  await timesMs(work, 5, 100);
  const best = Math.min(...(await timesMs(work, 20, 200)));
  tf.dispose([a, b, c]);
  return (2 * m * n * k * repeats) / best / 1e6;
}

export class Stopwatch {
  private readonly window: Float32Array;
  private readonly predictor: Predictor;
  /** In the matrix products of one prediction. */
  readonly predictFlops: number;
  private readonly trainers = new Map<number, { parallel: DataParallel; optimiser: Optimiser }>();
  private stock?: { replica: Replica; optimiser: Optimiser };
  private steps = 0;

  private constructor(
    private readonly data: Dataset,
    readonly instance: NetworkInstance,
    fixed: NetworkInstance,
  ) {
    this.window = windowOf(data, 0);
    const before = flopCount();
    this.predictor = predictorOf(fixed);
    this.predictFlops = flopCount() - before;
  }

  static async create(kind: string, size: BenchCase): Promise<Stopwatch> {
    await startEngine('wasm');
    const data = benchDataset(size, size.batch);
    return new Stopwatch(data, await newInstance(kind, data, { seed: 1 }), await newInstance(kind, data, { seed: 1 }));
  }

  predict(): void {
    this.predictor.predict(this.window);
  }

  /** Forward, backward and Adam, as in a fit. The first call with a number of threads starts them. */
  async trainStep(threads: number): Promise<void> {
    const { instance, data } = this;
    let trainer = this.trainers.get(threads);
    if (!trainer) {
      const parallel = new DataParallel(
        instance,
        data,
        instance.weights.learnt,
        usefulThreads(instance, data.size, threads),
      );
      trainer = { parallel, optimiser: new Optimiser(instance.weights, parallel.gradients) };
      this.trainers.set(threads, trainer);
      await parallel.ready();
    }
    await trainer.parallel.learn(this.nextBatch(data.size));
    trainer.optimiser.step({ step: this.steps, learningRate: 1e-4 });
  }

  stockPredict(): void {
    const { instance } = this;
    withStockKernels(() => tf.tidy(() => instance.logits(instance.scaledWindows(this.data, [0])).dataSync()));
  }

  stockTrainStep(windows: number): void {
    const { instance } = this;
    if (!this.stock) {
      const replica = new Replica(instance, this.data, instance.weights.learnt);
      this.stock = { replica, optimiser: new Optimiser(instance.weights, replica.gradients) };
    }
    const { replica, optimiser } = this.stock;
    const batch = this.nextBatch(windows);
    withStockKernels(() => {
      if (instance.network.wholeBatchHead) {
        const staged = replica.stage(batch);
        replica.forward(staged);
        replica.learnHead(staged);
        replica.backward();
      } else replica.learn(batch);
      optimiser.step({ step: this.steps, learningRate: 1e-4 });
    });
  }

  /** The whole batch if a stock step on it should fit the budget, and otherwise as many windows as do. */
  async stockBatch(budgetMs: number): Promise<number> {
    const [pairMs] = await timesMs(() => this.stockTrainStep(2), 1);
    return Math.min(Math.max(Math.floor((2 * budgetMs) / pairMs), 2), this.data.size);
  }

  async dispose(): Promise<void> {
    for (const { parallel, optimiser } of this.trainers.values()) {
      optimiser.dispose();
      await parallel.dispose();
    }
    for (const part of [this.stock?.replica, this.stock?.optimiser, this.predictor, this.instance]) part?.dispose();
  }

  private nextBatch(windows: number): Part {
    return { indices: range(windows), position: 0, batchSize: windows, step: this.steps++, seed: 1 };
  }
}
