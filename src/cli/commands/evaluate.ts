// myograph evaluate: how well a flow's models do on windows that they were not trained on.
import { type Command, Option } from 'commander';
import { mean } from '../../base/arrays';
import type { Trial } from '../../study/trials';
import { collect, positiveWholeNumber } from '../arguments';
import { evaluationLines } from '../evaluation-lines';
import { addFlowOptions, type FlowFlags } from '../flow-options';
import { printResult, tellOfReport, warn, withProgress } from '../output';
import { guardOutputs } from '../output-guard';

interface EvaluateFlags extends FlowFlags {
  split?: string;
  test?: string[];
  withoutLabel?: string[];
  balance?: boolean;
  pool?: boolean;
  subjects?: number;
  report?: string;
  insights: boolean;
}

async function evaluateFlow(flow: string, paths: string[], flags: EvaluateFlags): Promise<void> {
  const { FlowRun } = await import('../flow-run.js');
  const { runnerFor } = await import('../../jobs/placement.js');
  const { runTrials } = await import('../../study/trials.js');
  const { parseSplit } = await import('../../datasets/splits.js');
  const { compare } = await import('../../evaluation/statistics.js');
  // Refused before the recordings are read, which can take minutes.
  if (flags.split !== undefined) parseSplit(flags.split);
  await guardOutputs({ report: flags.report }, [flow, paths, flags.test, flags.from]);
  const run = new FlowRun(flow, flags);
  const { pool, balance, subjects, withoutLabel: withoutLabels } = flags;
  const trials: Trial[] = [];
  for (const trainer of run.trainers) {
    const { name, recipe, adaptation, steps, split, placement } = trainer;
    const from = await run.startingModel(trainer);
    const recordings = await run.recordings(trainer, paths);
    recordings.requireLabels(withoutLabels);
    trials.push({
      name,
      recipe,
      adaptation,
      from,
      recordings,
      steps,
      pool,
      selection: { withoutLabels, balance, subjects },
      test: flags.test ? await run.recordings(trainer, flags.test) : (flags.split ?? split),
      explain: flags.report !== undefined && flags.insights,
      runner: runnerFor(placement, process.env.MYOGRAPH_REDIS_PASSWORD),
      remote: Boolean(placement.redisUrl),
    });
  }
  const fractions = trials.map(() => 0);
  const evaluations = await withProgress((show) =>
    runTrials(trials, {
      onWarning: warn,
      onProgress(index, { phase, fraction }) {
        fractions[index] = fraction;
        show({ phase: trials.length > 1 ? `${trials[index].name}, ${phase}` : phase, fraction: mean(fractions) });
      },
    }),
  );
  const comparison = evaluations.length > 1 ? compare(evaluations) : undefined;
  const result = { ...evaluations[0], ...(comparison && { models: evaluations, comparison }) };
  printResult(flags.json, result, () => evaluationLines(evaluations, comparison));
  if (flags.report === undefined) return;
  const { reportEvaluations } = await import('../../report/evaluations.js');
  const { methodsOf } = await import('../../study/methods.js');
  const { provenanceOf } = await import('../../study/provenance.js');
  const read = trials.flatMap(({ recordings, test }) => (typeof test === 'string' ? [recordings] : [recordings, test]));
  const origin = {
    methods: trials.map((trial, at) => methodsOf(trial, evaluations[at])),
    provenance: await provenanceOf(read, process.argv.slice(2)),
  };
  tellOfReport(await reportEvaluations(flags.report, evaluations, comparison, origin));
}

export function register(program: Command): void {
  addFlowOptions(program.command('evaluate'))
    .description("measure a flow's models on recordings; several trainers are compared")
    .addOption(
      new Option(
        '--split <split>',
        'repetitions (default), repetitions:2,5, subjects, transfer:N, transfer:5/26 or shuffled:0.2',
      ).conflicts('test'),
    )
    .option('--test <data...>', 'train on all the data, and test on these')
    .option('--without-label <name>', 'leave a label out; "rest" also stands for 0, neutral and the like', collect)
    .option('--balance', "give each of a subject's labels as many windows as their rarest has")
    .option('--pool', 'train one model on all subjects, not one for each')
    .option('--subjects <n>', 'use only the first n subjects', positiveWholeNumber)
    .option('--report <file.html>', 'write a report, with its figures as SVG, JSON and CSV beside it')
    .option('--no-insights', 'leave t-SNE and channel relevance out of the report, which is faster')
    .action(evaluateFlow);
}
