// myograph recentre: adapts a model to a new user or session from signal without labels.
import type { Command } from 'commander';
import { addCommonOptions, type CommonFlags } from '../flow-options';
import { printResult } from '../output';
import { runOnUnlabelled } from '../unlabelled-run';

async function recentre(modelPath: string, paths: string[], flags: CommonFlags & { out: string }): Promise<void> {
  const { recentreOnGestures } = await import('../../adaptation/recentre.js');
  const { windows } = await runOnUnlabelled(modelPath, paths, flags, async (input, context) => ({
    model: await recentreOnGestures(input, context),
  }));
  printResult(flags.json, { path: flags.out, windows }, () => [`Re-centred on ${windows} windows. Saved ${flags.out}`]);
}

export function register(program: Command): void {
  addCommonOptions(program.command('recentre'))
    .description("move only a connectivity model's centre to unlabelled signal; adapt does more")
    .argument('<model>', 'a model file')
    .argument('<data...>', 'recordings, or folders of them')
    .requiredOption('--out <model>', 'the model file to write')
    .action(recentre);
}
