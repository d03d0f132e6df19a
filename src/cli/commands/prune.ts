// myograph prune: the edges or electrodes that matter most, saved as a graph file.
import { type Command, Option } from 'commander';
import type { Pruning } from '../../tasks/prune';
import { positiveNumber, wholeNumber } from '../arguments';
import { addCommonOptions, addPlacementOptions, type CommonFlags } from '../flow-options';
import { percent, printResult } from '../output';
import { guardOutputs } from '../output-guard';

interface PruneFlags extends CommonFlags {
  out: string;
  keep?: number;
  sweep?: boolean;
  electrodes?: number;
  test?: string[];
  report?: string;
}

function linesOf({ nodes, edges, electrodes, ranking, sweep }: Pruning, path: string): string[] {
  const rows = (sweep?.rows ?? []).map(
    ({ edges: count, choice, validation, test }) =>
      `${count} edges, ${choice}: validation ${percent(validation.accuracy)}${test ? `, test ${percent(test.accuracy)}` : ''}`,
  );
  const kept = electrodes
    ? `Of ${nodes} electrodes, counted from 1, wire ${electrodes.map((channel) => channel + 1).join(', ')}.`
    : `Kept ${edges.length} of ${ranking?.edges.length} edges, from ${ranking?.windows} windows.`;
  return [...rows, kept, `Saved ${path}`];
}

async function pruneModel(modelPath: string, paths: string[], flags: PruneFlags): Promise<void> {
  const { writeGraphFile } = await import('../../graph/graph-file.js');
  const { loadModel } = await import('../../models/model-file.js');
  const { optionsOf } = await import('../../flow/node-options.js');
  const { prunerSchema } = await import('../../flow/pruner-options.js');
  const { reportPruning } = await import('../../report/pruning.js');
  const { prune } = await import('../../tasks/prune.js');
  const { fixedGraphOf } = await import('../../training/pruning/ranking.js');
  const { ModelRun } = await import('../model-run.js');
  const { runWork } = await import('../work.js');
  await guardOutputs({ graph: flags.out, report: flags.report }, [modelPath, paths, flags.test]);
  const { keep, electrodes, seed, threads, redis: redisUrl } = flags;
  const task = flags.sweep ? 'sweep' : electrodes === undefined ? 'edges' : 'electrodes';
  const pruner = { id: '', type: 'emg-pruner', task, keep, electrodes, seed, threads, redisUrl };
  const run = new ModelRun(await loadModel(modelPath), flags, [pruner]);
  const options = optionsOf(prunerSchema, pruner);
  if (options.task !== 'electrodes') fixedGraphOf(run.model);

  const model = { ...run.model, options: run.trainingOptions };
  const plan = { options, model, data: await run.dataset(paths), test: flags.test && (await run.dataset(flags.test)) };
  const pruning = await runWork(options, (runner, control) => prune(plan, runner, control));
  await writeGraphFile(flags.out, pruning);
  if (flags.report !== undefined) await reportPruning(flags.report, pruning);
  printResult(flags.json, pruning, () => linesOf(pruning, flags.out));
}

export function register(program: Command): void {
  const command = program
    .command('prune')
    .description("rank an EMG-GNN's edges with GNNExplainer, or rank the electrodes for any model")
    .argument('<model>', 'a model file')
    .argument('<data...>', 'the recordings that it was trained on')
    .requiredOption('--out <graph>', 'the graph file to write')
    .addOption(
      new Option('--keep <fraction>', 'edges to keep: a fraction, or a count above 1 (default: 0.5)').argParser(
        positiveNumber,
      ),
    )
    .addOption(new Option('--sweep', 'retrain at eight sizes, and keep the best on validation data').conflicts('keep'))
    .addOption(
      new Option('--electrodes <n>', 'choose this many electrodes instead')
        .argParser(wholeNumber)
        .conflicts(['keep', 'sweep']),
    )
    .option('--test <data...>', 'also score a sweep on these')
    .option('--report <file.html>', 'write a report with pictures of the grid');
  addCommonOptions(addPlacementOptions(command)).action(pruneModel);
}
