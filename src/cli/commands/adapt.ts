// myograph adapt: fits a model to another wearing, day or person from signal without labels.
import type { Command } from 'commander';
import { addCommonOptions, type CommonFlags } from '../flow-options';
import { printResult } from '../output';
import { runOnUnlabelled } from '../unlabelled-run';

async function adapt(modelPath: string, paths: string[], flags: CommonFlags & { out: string }): Promise<void> {
  const { adaptModel } = await import('../../adaptation/adapt.js');
  const { findings, windows, seconds } = await runOnUnlabelled(modelPath, paths, flags, adaptModel);
  printResult(flags.json, { path: flags.out, windows, seconds, ...findings }, () => [
    findings.text,
    `Saved ${flags.out}`,
  ]);
}

export function register(program: Command): void {
  addCommonOptions(program.command('adapt'))
    .description('adapt a model to turned electrodes, another day or another person, without labels')
    .argument('<model>', 'a model file')
    .argument('<data...>', 'recordings in which each gesture is held for a few seconds, in any order')
    .requiredOption('--out <model>', 'the model file to write')
    .action(adapt);
}
