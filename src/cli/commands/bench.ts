// `myograph bench`: how fast the networks predict and train on this machine.
import { availableParallelism } from 'node:os';
import type { Command } from 'commander';
import { MyographError } from '../../base/errors';
import type { BenchResult } from '../../benchmark/bench';
import type { BenchCase } from '../../models/networks/entry';
import { wholeNumber } from '../arguments';
import { printResult, withProgress } from '../output';

/** Above this share of a core, little is left for the filters and Node-RED. */
const COMFORTABLE_SHARE = 0.5;

const short = (value: number): string => String(Number(value.toPrecision(3)));

function liveVerdict(share: number): string {
  if (share >= 1) return 'This machine cannot keep up: use a longer step, fewer channels or another model.';
  return share > COMFORTABLE_SHARE ? 'This machine just keeps up.' : 'This machine keeps up.';
}

function describe(name: string, size: BenchCase, result: BenchResult): string[] {
  const { predictMs, trainStepMs, batch, threads, stock, speedup = 0 } = result;
  const epochSeconds = ((60_000 / size.stepMs / batch) * trainStepMs) / 1000;
  const scaled = stock && stock.batch < batch ? ` (scaled from ${stock.batch} windows)` : '';
  return [
    `${name}: ${size.rows * size.columns} channels, ${size.samples} samples, ${result.parameters} parameters`,
    `  Predict  ${short(predictMs)} ms. A window every ${size.stepMs} ms takes ${short(100 * result.liveCoreShare)} % of one core. ${liveVerdict(result.liveCoreShare)}`,
    `  Train    ${short(trainStepMs)} ms for ${batch} windows on ${threads} thread${threads === 1 ? '' : 's'}. An epoch takes ${short(epochSeconds)} s for each minute of recording.`,
    `  GFLOPS   ${short(result.predictGflops)} predicting, ${short(result.trainGflops)} training; the matrix kernel peaks at ${short(result.peakGflops)} a thread.`,
    ...(stock
      ? [
          `  Stock TensorFlow.js wasm, on one thread, predicts in ${short(stock.predictMs)} ms and trains in ${short(stock.trainStepMs)} ms${scaled}: ${short(speedup)} times as long.`,
        ]
      : []),
  ];
}

async function bench(names: string[], options: { json?: boolean; threads: number; stock: boolean }): Promise<void> {
  const { networks } = await import('../../models/networks/entries.js');
  const sizes = new Map(
    Object.entries(networks).flatMap(([name, { bench: size }]) => (size ? [[name, size] as const] : [])),
  );
  const cases = [...new Set(names.length > 0 ? names : sizes.keys())].map((name) => {
    const size = sizes.get(name);
    if (size) return { name, size };
    throw new MyographError(
      'BAD_OPTION',
      `There is no benchmark for ${JSON.stringify(name)}. Choose from ${[...sizes.keys()].join(', ')}.`,
    );
  });
  if (options.threads < 1 || options.threads > availableParallelism()) {
    throw new MyographError(
      'BAD_OPTION',
      `--threads is ${options.threads}. Give 1 to ${availableParallelism()}, the cores of this machine.`,
    );
  }
  const { benchNetwork } = await import('../../benchmark/bench.js');
  const results: Record<string, BenchResult> = {};
  await withProgress(async (show) => {
    for (const [index, { name, size }] of cases.entries()) {
      const progress = (phase: string): void => show({ phase: `${name}, ${phase}`, fraction: index / cases.length });
      results[name] = await benchNetwork(name, size, { ...options, progress });
    }
  });
  printResult(options.json, results, () => cases.flatMap(({ name, size }) => describe(name, size, results[name])));
}

export function register(program: Command): void {
  program
    .command('bench')
    .description("Time the networks at their papers' sizes on this machine")
    .argument('[model...]', 'the networks to time (default: all)')
    .option(
      '--threads <n>',
      'threads for the training step; train uses all cores too',
      wholeNumber,
      availableParallelism(),
    )
    .option('--no-stock', 'skip the slow comparison with stock TensorFlow.js')
    .option('--json', 'print one JSON object')
    .action(bench);
}
