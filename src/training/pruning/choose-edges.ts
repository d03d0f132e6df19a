// The edges that a pruner would save, worked out inside a training. Blocks its thread.
import type { Dataset } from '../../datasets/dataset';
import { scoreModel } from '../../evaluation/test-model';
import type { FitContext, Model } from '../../models/model';
import { partOf } from '../../models/progress';
import { edgeCount } from '../../signal/graph-edges';
import type { Edge } from '../../signal/graph-types';
import type { PruningOptions } from './options';
import { fixedGraphOf, keptCount } from './ranking';
import { type SweepSteps, sweep } from './sweep';

type Train = (data: Dataset, recipe: Pick<Model, 'options'>, context: FitContext) => Promise<Model>;

function stepsInThisThread({ options }: Model, context: FitContext, train: Train): SweepSteps {
  return {
    async train(datasets) {
      const models: Model[] = [];
      for (const [index, data] of datasets.entries()) {
        const part = partOf(context, index / datasets.length, (index + 1) / datasets.length);
        models.push(await train(data, { options }, part));
      }
      return models;
    },
    test: (model, windows) => scoreModel(model, windows, { name: '', trainWindows: 0, trainSeconds: 0 }),
  };
}

export async function chooseEdges(
  model: Model,
  data: Dataset,
  options: PruningOptions,
  context: FitContext,
  train: Train,
): Promise<Edge[]> {
  // A choice of electrodes is saved without edges.
  if (options.task === 'electrodes') return [];
  // Loaded here, so that training a classical model never loads TensorFlow.js.
  const { rankEdges } = await import('./rank-edges.js');
  if (options.task === 'edges') {
    const kept = keptCount(options.keep, edgeCount(fixedGraphOf(model)));
    return (await rankEdges(model, data, options, context.progress)).edges.slice(0, kept);
  }
  const { edges: ranked } = await rankEdges(model, data, options, partOf(context, 0, 0.05).progress);
  const steps = stepsInThisThread(model, partOf(context, 0.05, 1), train);
  return ranked.slice(0, (await sweep({ model, data, ranked, seed: options.seed }, steps)).chosenEdges);
}
