// Explains a sample of windows, and averages their edge masks into a ranking. Blocks its thread.
import { range, sum } from '../../base/arrays';
import { Random } from '../../base/random';
import type { Dataset } from '../../datasets/dataset';
import { requireSameInput } from '../../datasets/input';
import { rewiredDataset } from '../../datasets/wiring';
import { startEngine } from '../../engine/backend';
import type { Model, Progress } from '../../models/model';
import { loadInstance } from '../../models/networks/instance';
import { edgesOf } from '../../signal/graph-edges';
import { Explanation } from './gnn-explainer';
import type { PruningOptions } from './options';
import { type EdgeRanking, fixedGraphOf, windowsToExplain } from './ranking';

export async function rankEdges(
  model: Model,
  data: Dataset,
  options: PruningOptions,
  progress: (update: Progress) => void,
): Promise<EdgeRanking> {
  const edges = edgesOf(fixedGraphOf(model));
  requireSameInput(model.input, { ...data.input, graph: undefined, numberColumns: data.numberColumns }, 'the model');
  const indices = windowsToExplain(model, data, options);
  const seen = rewiredDataset(data, model.wiring);
  const random = new Random(options.seed, 1);
  const totals = model.gestures.map((gesture) => ({ gesture, windows: 0, masks: new Float64Array(edges.length) }));

  await startEngine('wasm');
  const instance = await loadInstance(model);
  try {
    const { microBatch } = instance.network;
    for (let from = 0; from < indices.length; from += microBatch) {
      progress({ phase: 'explaining', fraction: from / indices.length });
      const explanation = new Explanation(instance, seen, indices.slice(from, from + microBatch));
      const masks = explanation.fit(edges.length, options, random);
      explanation.classes.forEach((gesture, row) => {
        totals[gesture].windows++;
        for (let edge = 0; edge < edges.length; edge++) totals[gesture].masks[edge] += masks[row * edges.length + edge];
      });
    }
  } finally {
    instance.dispose();
  }

  const scores = edges.map((_, edge) => sum(totals.map(({ masks }) => masks[edge])) / indices.length);
  const order = range(edges.length).sort((a, b) => scores[b] - scores[a]);
  return {
    edges: order.map((edge) => ({ source: edges[edge].source, target: edges[edge].target, score: scores[edge] })),
    byGesture: totals
      .filter(({ windows }) => windows > 0)
      .map(({ gesture, windows, masks }) => ({ gesture, windows, scores: order.map((edge) => masks[edge] / windows) })),
    windows: indices.length,
  };
}
