// Scores of a graph's directed edges, and the graphs that keeping some of them gives.
import { groupBy, range } from '../../base/arrays';
import { MyographError } from '../../base/errors';
import { Random } from '../../base/random';
import type { Dataset } from '../../datasets/dataset';
import { validationSides } from '../../datasets/validation';
import type { ScoredEdge } from '../../graph/graph-file';
import type { Model } from '../../models/model';
import { edgeCount, graphOf } from '../../signal/graph-edges';
import type { Edge, Graph } from '../../signal/graph-types';
import type { PruningOptions } from './options';

export interface EdgeRanking {
  /** Best first. A score is the edge's mean mask over the windows, from 0 to 1. */
  edges: ScoredEdge[];
  /** The same over the windows that the model gave each gesture, in the order of `edges`. */
  byGesture: { gesture: string; windows: number; scores: number[] }[];
  windows: number;
}

/** The graph whose edges a model's messages follow. */
export function fixedGraphOf({ kind, input: { graph } }: Pick<Model, 'kind' | 'input'>): Graph {
  if (kind === 'emg-gnn' && graph && edgeCount(graph) > 0) return graph;
  throw new MyographError(
    'BAD_MODEL',
    `This ${kind} model passes no messages along fixed edges, so there are none to prune. Prune an emg-gnn model, or choose electrodes instead.`,
  );
}

/** The windows that chose the model's best epoch, if `data` is what it was trained on. */
export function validationOf({ options }: Model, data: Dataset): number[] {
  return validationSides(data, options).validation;
}

/** As many of each gesture as can be, from the validation windows first. */
export function windowsToExplain(model: Model, data: Dataset, { windows, seed }: PruningOptions): number[] {
  const validation = new Set(validationOf(model, data));
  const order = new Random(seed)
    .shuffled(range(data.size))
    .sort((a, b) => Number(validation.has(b)) - Number(validation.has(a)));
  return [...groupBy(order, (index) => data.labels[index]).values()]
    .flatMap((group) => group.map((index, turn) => ({ index, turn })))
    .sort((a, b) => a.turn - b.turn)
    .slice(0, windows)
    .map(({ index }) => index);
}

/** `keep` is a fraction up to 1, and a count above. */
export function keptCount(keep: number, total: number): number {
  if (keep <= 1) return Math.max(1, Math.round(keep * total));
  if (Number.isInteger(keep) && keep <= total) return keep;
  throw new MyographError(
    'BAD_OPTION',
    `Cannot keep ${keep} of ${total} edges. Give a fraction up to 1, or a count up to ${total}.`,
  );
}

/** The same windows on other edges. Scores choose the edges but do not weight them. */
export function withEdges(data: Dataset, edges: readonly Edge[]): Dataset {
  const graph = graphOf(
    'pruned',
    data.input.channels,
    edges.map(({ source, target }) => ({ source, target })),
  );
  return { ...data, input: { ...data.input, graph } };
}
