// myograph evaluate: how well a flow's models do on windows that they were not trained on.
import { type Command, Option } from 'commander';
import type { EvaluationResult } from '../../tasks/evaluate';
import { evaluationLines } from '../evaluation-lines';
import { addFlowOptions, type FlowFlags } from '../flow-options';
import { printResult, warn } from '../output';
import { guardOutputs } from '../output-guard';

interface EvaluateFlags extends FlowFlags {
  split?: string;
  test?: string[];
  report?: string;
  insights: boolean;
}

async function evaluateFlow(flow: string, paths: string[], flags: EvaluateFlags): Promise<void> {
  const { FlowRun } = await import('../flow-run.js');
  const { runWork } = await import('../work.js');
  const { evaluate } = await import('../../tasks/evaluate.js');
  const { parseSplit } = await import('../../datasets/splits.js');
  const { compare } = await import('../../evaluation/statistics.js');
  // Refused before the recordings are read, which can take minutes.
  if (flags.split !== undefined) parseSplit(flags.split);
  await guardOutputs({ report: flags.report }, [flow, paths, flags.test, flags.from]);
  const run = new FlowRun(flow, flags);
  const evaluations: EvaluationResult[] = [];
  for (const trainer of run.trainers) {
    const { name, recipe, adaptation, split } = trainer;
    const from = await run.startingModel(trainer);
    const { data, warnings } = await run.read(trainer, paths);
    const separate = flags.test && (await run.read(trainer, flags.test));
    const plan = {
      name,
      recipe,
      adaptation,
      from,
      data,
      test: separate?.data ?? flags.split ?? split,
      warnings: [...warnings, ...(separate?.warnings ?? [])],
      explain: flags.report !== undefined && flags.insights,
    };
    evaluations.push(await runWork(trainer.placement, (runner, control) => evaluate(plan, runner, control)));
  }
  const comparison = evaluations.length > 1 ? compare(evaluations) : undefined;
  const result = { ...evaluations[0], ...(comparison && { models: evaluations, comparison }) };
  printResult(flags.json, result, () => evaluationLines(evaluations, comparison));
  if (flags.report === undefined) return;
  const { reportEvaluations } = await import('../../report/evaluations.js');
  warn(`Wrote ${(await reportEvaluations(flags.report, evaluations, comparison)).join(', ')}`);
}

export function register(program: Command): void {
  addFlowOptions(program.command('evaluate'))
    .description("measure a flow's models on recordings; several trainers are compared")
    .addOption(
      new Option(
        '--split <split>',
        'repetitions (default), repetitions:2,5, subjects, transfer:N or shuffled:0.2',
      ).conflicts('test'),
    )
    .option('--test <data...>', 'train on all the data, and test on these')
    .option('--report <file.html>', 'write a report, with its figures as JSON and CSV beside it')
    .option('--no-insights', 'leave t-SNE and channel relevance out of the report, which is faster')
    .action(evaluateFlow);
}
