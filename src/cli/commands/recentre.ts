// myograph recentre: adapts a model to a new user or session from signal without labels.
import type { Command } from 'commander';
import { addCommonOptions, type CommonFlags } from '../flow-options';
import { printResult } from '../output';
import { guardOutputs } from '../output-guard';

async function recentre(modelPath: string, paths: string[], flags: CommonFlags & { out: string }): Promise<void> {
  const { loadModel, saveModel } = await import('../../models/model-file.js');
  const { recentreModel } = await import('../../training/train.js');
  const { UnlabelledSample } = await import('../../datasets/unlabelled-sample.js');
  const { ModelRun } = await import('../model-run.js');
  await guardOutputs({ model: flags.out }, [paths]);
  const model = await loadModel(modelPath);
  const sample = new UnlabelledSample();
  for await (const window of new ModelRun(model, flags).windows(paths)) sample.add(window);
  const data = sample.build();
  await saveModel(flags.out, await recentreModel(model, data));
  printResult(flags.json, { path: flags.out, windows: data.size }, () => [
    `Re-centred on ${data.size} windows. Saved ${flags.out}`,
  ]);
}

export function register(program: Command): void {
  addCommonOptions(program.command('recentre'))
    .description('adapt a connectivity model to unlabelled signal that holds every gesture')
    .argument('<model>', 'a model file')
    .argument('<data...>', 'recordings, or folders of them')
    .requiredOption('--out <model>', 'the model file to write')
    .action(recentre);
}
