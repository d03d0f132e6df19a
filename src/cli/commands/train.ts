// myograph train: one model from a flow and recordings.
import type { Command } from 'commander';
import { MyographError } from '../../base/errors';
import { regressionText } from '../../evaluation/regression';
import { addFlowOptions, type FlowFlags } from '../flow-options';
import { percent, printResult, warn } from '../output';
import { guardOutputs } from '../output-guard';

interface TrainFlags extends FlowFlags {
  out: string;
}

async function train(flow: string, paths: string[], flags: TrainFlags): Promise<void> {
  const { FlowRun } = await import('../flow-run.js');
  const { runWork } = await import('../work.js');
  const { trainAndCheck } = await import('../../calibration/train-and-check.js');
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
  const plan = { name: trainer.name, data, recipe, from };
  const { model, seconds, result, problems } = await runWork(trainer.placement, (runner, control) =>
    trainAndCheck(flags.out, plan, trainer, runner, control),
  );
  for (const text of problems) {
    warnings.push(`The model is saved, but it failed its check, so do not drive a device with it. ${text}`);
  }
  for (const text of warnings) warn(text);
  const { kind, gestures, parameters, history } = model;
  printResult(
    flags.json,
    { model: kind, path: flags.out, gestures, windows: data.size, parameters, seconds, history, result, warnings },
    () => [
      `Trained ${kind} on ${data.size} windows of ${gestures.length} gestures in ${seconds.toFixed(1)} s.`,
      ...(result?.outputs ? [`On ${result.testedOn}: ${regressionText(result)}.`] : []),
      ...(result && !result.outputs
        ? [`It is right on ${percent(result.accuracy)} of the windows of ${result.testedOn}.`]
        : []),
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
