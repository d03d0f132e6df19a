// Times a network at its paper's size on this machine, beside the stock wasm backend.
import { flopCount } from '../engine/flops';
import type { BenchCase } from '../models/networks/entry';
import { usefulThreads } from '../models/networks/fit/learner';
import { median, peakGflops, Stopwatch, timesMs } from './stopwatch';

export interface BenchResult {
  predictMs: number;
  trainStepMs: number;
  batch: number;
  parameters: number;
  threads: number;
  /** Matrix products only, so everything else lowers them. `peakGflops` is for one thread. */
  predictGflops: number;
  trainGflops: number;
  peakGflops: number;
  /** The share of one core that classifying at the paper's step takes. */
  liveCoreShare: number;
  /** The plain form on stock kernels and one thread. Its step is measured on `batch` windows and scaled to the full batch. */
  stock?: { predictMs: number; trainStepMs: number; batch: number };
  /** How many times faster than stock a training step is. */
  speedup?: number;
}

export interface BenchOptions {
  threads: number;
  stock: boolean;
  progress(phase: string): void;
}

const ROUNDS = 3;
const WARM_UP_MS = 300;
/** Each thread compiles its own code during its first steps, which a fit of thousands never notices. */
const TRAINING_WARM_UP_MS = 1500;
const STOCK_STEP_MS = 6000;

const rounded = (value: number): number => Number(value.toPrecision(4));

export async function benchNetwork(
  kind: string,
  size: BenchCase,
  { threads, stock, progress }: BenchOptions,
): Promise<BenchResult> {
  const watch = await Stopwatch.create(kind, size);
  try {
    progress('warming up');
    const before = flopCount();
    await watch.trainStep(1);
    const stepFlops = flopCount() - before;
    await watch.trainStep(threads);
    await timesMs(() => watch.trainStep(threads), 1, TRAINING_WARM_UP_MS);
    await timesMs(() => watch.predict(), 3, WARM_UP_MS);
    const stockBatch = stock ? await watch.stockBatch(STOCK_STEP_MS) : 0;

    // Taking turns spreads any other load on the machine over all four.
    const times: number[][] = [[], [], [], []];
    for (let round = 1; round <= ROUNDS; round++) {
      progress(`round ${round}/${ROUNDS}`);
      times[0].push(...(await timesMs(() => watch.predict(), 5, 100)));
      times[1].push(...(await timesMs(() => watch.trainStep(threads), 1, 300)));
      if (!stock) continue;
      times[2].push(...(await timesMs(() => watch.stockPredict(), 2, 100)));
      times[3].push(...(await timesMs(() => watch.stockTrainStep(stockBatch), 1)));
    }
    const [predictMs, trainStepMs, stockPredictMs, stockPartMs] = times.map(median);
    const stockStepMs = (stockPartMs * size.batch) / stockBatch;
    return {
      predictMs: rounded(predictMs),
      trainStepMs: rounded(trainStepMs),
      batch: size.batch,
      parameters: watch.instance.weights.parameters,
      threads: usefulThreads(watch.instance, size.batch, threads),
      predictGflops: rounded(watch.predictFlops / predictMs / 1e6),
      trainGflops: rounded(stepFlops / trainStepMs / 1e6),
      peakGflops: rounded(await peakGflops()),
      liveCoreShare: rounded(predictMs / size.stepMs),
      ...(stock && {
        stock: { predictMs: rounded(stockPredictMs), trainStepMs: rounded(stockStepMs), batch: stockBatch },
        speedup: rounded(stockStepMs / trainStepMs),
      }),
    };
  } finally {
    await watch.dispose();
  }
}
