// The inside of the thread that writes one report.
import { parentPort, workerData } from 'node:worker_threads';
import { packError } from '../base/errors';
import type { EvaluationResult } from '../tasks/evaluate';
import type { Pruning } from '../tasks/prune';
import { reportEvaluations } from './evaluations';
import { reportPruning } from './pruning';

export type ReportOrder = { path: string } & ({ evaluation: EvaluationResult } | { pruning: Pruning });

async function write(order: ReportOrder): Promise<void> {
  await ('pruning' in order
    ? reportPruning(order.path, order.pruning)
    : reportEvaluations(order.path, [order.evaluation]));
}

write(workerData as ReportOrder).then(
  () => parentPort?.postMessage({}),
  (error: unknown) => parentPort?.postMessage({ error: packError(error) }),
);
