// The job that ranks a model's edges.

import type { Dataset } from '../../datasets/dataset';
import type { Model } from '../../models/model';
import type { PruningOptions } from '../../training/pruning/options';
import { rankEdges } from '../../training/pruning/rank-edges';
import type { EdgeRanking } from '../../training/pruning/ranking';
import type { JobContext } from '../job';

export function run(
  { model, data, options }: { model: Model; data: Dataset; options: PruningOptions },
  context: JobContext,
): Promise<EdgeRanking> {
  return rankEdges(model, data, options, context.progress);
}
