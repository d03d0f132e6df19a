// `myograph bench`: whether this machine keeps up with a flow, or how fast the networks predict and train on it.
import { existsSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import type { Command } from 'commander';
import { MyographError } from '../../base/errors';
import type { BenchResult } from '../../benchmark/bench';
import type { BenchCase } from '../../models/networks/entry';
import { collect, positiveNumber, positiveWholeNumber, wholeNumber } from '../arguments';
import type { FlowBenchFlags } from '../flow-bench';
import { printResult, short, warn, withProgress } from '../output';

interface BenchFlags extends FlowBenchFlags {
  flow?: boolean;
  stock: boolean;
}

/** Four names are both a network's and an example's. They mean the network, unless one of these flags is given. */
const FLOW_FLAGS = ['flow', 'channels', 'rate', 'model', 'set', 'seconds', 'decision', 'dataFolder'] as const;

/** Above this share of a core, little is left for the filters and Node-RED. */
const COMFORTABLE_SHARE = 0.5;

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

async function benchNetworks(cases: { name: string; size: BenchCase }[], options: BenchFlags): Promise<void> {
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

async function bench(names: string[], flags: BenchFlags): Promise<void> {
  const { networks } = await import('../../models/networks/entries.js');
  const { exampleNames } = await import('../../flow/flow-file.js');
  const all = Object.entries(networks).flatMap(([name, { bench: size }]) => (size ? [{ name, size }] : []));
  const cases = [...new Set(names)].flatMap((name) => all.filter((network) => network.name === name));
  const others = names.filter((name) => !cases.some((network) => network.name === name));
  const unknown = others.find((name) => !exampleNames().includes(name) && !existsSync(name));
  if (unknown !== undefined) {
    throw new MyographError(
      'BAD_OPTION',
      `There is no benchmark for ${JSON.stringify(unknown)}. Name a flow file, an example (${exampleNames().join(', ')}) or networks (${all.map(({ name }) => name).join(', ')}).`,
    );
  }
  if (flags.threads < 1 || flags.threads > availableParallelism()) {
    throw new MyographError(
      'BAD_OPTION',
      `--threads is ${flags.threads}. Give 1 to ${availableParallelism()}, the cores of this machine.`,
    );
  }
  if (others.length === 0 && FLOW_FLAGS.every((flag) => flags[flag] === undefined)) {
    await benchNetworks(names.length > 0 ? cases : all, flags);
    const example = names.find((name) => exampleNames().includes(name)) ?? 'FLOW';
    if (!flags.json)
      warn(`That leaves out filters and guards. For a whole flow, run myograph bench ${example} --flow.`);
    return;
  }
  if (names.length !== 1) {
    throw new MyographError('BAD_OPTION', 'Name exactly one flow, as in myograph bench calibrate --channels 64.');
  }
  const { runFlowBench } = await import('../flow-bench.js');
  await runFlowBench(names[0], flags);
}

export function register(program: Command): void {
  program
    .command('bench')
    .description("find out whether this machine keeps up with a flow, or time the networks at their papers' sizes")
    .argument('[flow-or-networks...]', 'a flow file or an example such as calibrate; or networks (default: all)')
    .option('--channels <n>', "channels of the signal (default: those of the flow's source)", positiveWholeNumber)
    .option('--rate <hz>', "its sample rate (default: that of the flow's source)", positiveNumber)
    .option('--model <model>', 'time the flow with this model file (default: one is fitted, and thrown away)')
    .option('--set <node.option=value>', 'change an option of a node, by its name or its type without "emg-"', collect)
    .option('--seconds <s>', 'how long the flow runs (default: 10)', positiveNumber)
    .option('--decision <name>', 'which emg-decision to run, if the flow has several')
    .option('--data-folder <folder>', "where the flow's relative file names lead")
    .option('--flow', "take a network's name for the example of that name; so does each flag above")
    .option('--threads <n>', 'threads for training; train uses all cores too', wholeNumber, availableParallelism())
    .option('--no-stock', "skip the networks' slow comparison with stock TensorFlow.js")
    .option('--json', 'print one JSON object')
    .action(bench);
}
