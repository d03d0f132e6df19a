// myograph train: one model from a flow and recordings.
import type { Command } from 'commander';
import { MyographError } from '../../base/errors';
import { addFlowOptions, type FlowFlags } from '../flow-options';
import { printResult, warn } from '../output';
import { guardOutputs } from '../output-guard';

interface TrainFlags extends FlowFlags {
  out: string;
}

async function train(flow: string, paths: string[], flags: TrainFlags): Promise<void> {
  const { FlowRun } = await import('../flow-run.js');
  const { runWork } = await import('../work.js');
  const { trainToFile } = await import('../../tasks/train-to-file.js');
  await guardOutputs({ model: flags.out }, [flow, paths]);
  const run = new FlowRun(flow, flags);
  const [trainer, ...others] = run.trainers;
  if (others.length > 0) {
    const names = run.trainers.map(({ name }) => name).join(', ');
    throw new MyographError('BAD_OPTION', `The flow has several trainers. Choose one with --trainer: ${names}.`);
  }
  const from = await run.startingModel(trainer);
  const recipe = (from && trainer.adaptation) ?? trainer.recipe;
  const { data, warnings } = await run.read(trainer, paths);
  for (const text of warnings) warn(text);
  const startMs = performance.now();
  const model = await runWork(trainer.placement, (runner, control) =>
    trainToFile(flags.out, { data, recipe, from }, runner, control),
  );
  const seconds = (performance.now() - startMs) / 1000;
  const { kind, gestures, parameters, history } = model;
  printResult(
    flags.json,
    { model: kind, path: flags.out, gestures, windows: data.size, parameters, seconds, history, warnings },
    () => [
      `Trained ${kind} on ${data.size} windows of ${gestures.length} gestures in ${seconds.toFixed(1)} s.`,
      `Saved ${flags.out}`,
    ],
  );
}

export function register(program: Command): void {
  addFlowOptions(program.command('train'))
    .description("train a flow's model on recordings")
    .requiredOption('--out <model>', 'the model file to write')
    .action(train);
}
