// myograph predict: a model's gestures for recordings, through the stages that it was trained behind.
import type { Command } from 'commander';
import { MyographError } from '../../base/errors';
import { requireSameTargets } from '../../datasets/targets';
import { regressionText } from '../../evaluation/regression';
import { Tally } from '../../live/tally';
import { floatsOf } from '../../signal/signal';
import { addCommonOptions, type CommonFlags } from '../flow-options';
import { percent, printResult, warn } from '../output';

interface PredictFlags extends CommonFlags {
  each?: boolean;
}

interface Row {
  stream: string;
  firstSample: number;
  gesture: string;
  confidence: number;
  label?: string;
  estimates?: Record<string, number>;
}

async function predict(modelPath: string, paths: string[], flags: PredictFlags): Promise<void> {
  const { loadModel } = await import('../../models/model-file.js');
  const { requireSameInput } = await import('../../datasets/input.js');
  const { predictionOf, scoresOf } = await import('../../live/predict.js');
  const { withPredictor } = await import('../../evaluation/test-model.js');
  const { outputNamesOf } = await import('../../models/regression/outputs.js');
  const { ModelRun } = await import('../model-run.js');
  const model = await loadModel(modelPath);
  const outputNames = outputNamesOf(model);
  const tally = new Tally();
  const predictions: Row[] = [];
  await withPredictor(model, async (predictor) => {
    for await (const window of new ModelRun(model, flags).windows(paths)) {
      requireSameInput(model.input, window, 'the model');
      const prediction = predictionOf(model, window, scoresOf(predictor, floatsOf(window), window.channels));
      const { stream, firstSample, gesture, confidence, label, estimates } = prediction;
      if (outputNames && window.targets) requireSameTargets(outputNames, window.targets.names, 'the model');
      tally.add(prediction, window.targets);
      if (flags.each) predictions.push({ stream, firstSample, gesture, confidence, label, estimates });
      if (!outputNames && label !== undefined && !model.gestures.includes(label))
        warn(`The model has no gesture "${label}", so those windows count as wrong.`);
    }
  });
  const { kind: _, ...summary } = tally.summary();
  if (summary.windows === 0)
    throw new MyographError('BAD_INPUT', 'The recordings are shorter than one window. Use longer ones.');
  printResult(flags.json, { ...summary, ...(flags.each && { predictions }) }, () => [
    ...predictions.map(({ stream, firstSample, gesture, confidence, estimates }) =>
      [
        stream,
        firstSample,
        ...(estimates
          ? Object.values(estimates).map((value) => value.toPrecision(5))
          : [gesture, confidence.toFixed(3)]),
      ].join('\t'),
    ),
    ...(outputNames
      ? [`${summary.windows} windows with the outputs ${outputNames.join(', ')}`]
      : Object.entries(summary.counts).map(([gesture, count]) => `${gesture}: ${count} windows`)),
    ...(summary.outputs?.map((output) => `${output.name}: ${regressionText(output)}`) ?? []),
    ...(summary.outputs ? [`Mean: ${regressionText(summary)}`] : []),
    ...(summary.accuracy === undefined
      ? []
      : [`Accuracy ${percent(summary.accuracy)} on ${summary.labelled} labelled windows`]),
  ]);
}

export function register(program: Command): void {
  addCommonOptions(program.command('predict'))
    .description('classify recordings with a trained model')
    .argument('<model>', 'a model file')
    .argument('<data...>', 'recordings, or folders of them')
    .option('--each', 'list the gesture, or the estimates, of every window')
    .action(predict);
}
