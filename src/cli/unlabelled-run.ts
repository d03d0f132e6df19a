// What the commands share that make a new model from an old one and signal without labels.
import { availableParallelism } from 'node:os';
import type { AdaptInput } from '../adaptation/adapt';
import { MyographError } from '../base/errors';
import type { FitContext, Model } from '../models/model';
import type { CommonFlags } from './flow-options';
import { warn, withProgress } from './output';
import { guardOutputs } from './output-guard';

/** Saves the model that `work` makes. */
export async function runOnUnlabelled<Result extends { model: Model }>(
  modelPath: string,
  paths: string[],
  flags: CommonFlags & { out: string },
  work: (input: AdaptInput, context: FitContext) => Promise<Result>,
): Promise<Result & { windows: number; seconds: number }> {
  const { loadModel, saveModel } = await import('../models/model-file.js');
  const { UnlabelledSample } = await import('../datasets/unlabelled-sample.js');
  const { ModelRun } = await import('./model-run.js');
  await guardOutputs({ model: flags.out }, [paths]);
  const model = await loadModel(modelPath);
  const sample = new UnlabelledSample();
  for await (const window of new ModelRun(model, flags).windows(paths)) sample.add(window);
  if (sample.isEmpty)
    throw new MyographError('BAD_INPUT', 'The recordings are too short to hold one window. Use longer ones.');
  const [data, startMs] = [sample.build(), performance.now()];
  const result = await withProgress((progress) =>
    work({ model, data, flagged: sample.flagged }, { threads: availableParallelism(), progress, warn }),
  );
  const seconds = (performance.now() - startMs) / 1000;
  await saveModel(flags.out, result.model);
  return { ...result, windows: data.size, seconds };
}
