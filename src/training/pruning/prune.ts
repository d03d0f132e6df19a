// Runs a pruning task, and gives the graph to save with what led to it.
import { MyographError } from '../../base/errors';
import { edgeCount } from '../../graph/edges';
import type { SavedGraph } from '../../graph/graph-file';
import { type JobControl, stepOf } from '../../jobs/job';
import type { JobRunner } from '../../jobs/runner';
import type { Model } from '../../models/model';
import type { Dataset } from '../dataset';
import type { PruningOptions } from './options';
import type { RankedElectrode } from './rank-electrodes';
import { type EdgeRanking, fixedGraphOf, keptCount } from './ranking';
import { type Sweep, sweep } from './sweep';

export interface PruningPlan {
  options: PruningOptions;
  data: Dataset;
  /** Not needed to choose electrodes. */
  model?: Model;
  /** A sweep also reports on these windows. */
  test?: Dataset;
}

export interface Pruning extends SavedGraph {
  ranking?: EdgeRanking;
  sweep?: Sweep;
  /** All electrodes, best first. */
  electrodeRanking?: RankedElectrode[];
}

/** The share of a sweep's time that goes to explaining. */
const EXPLAINING_SHARE = 0.05;

async function chooseElectrodes(
  { options, data }: PruningPlan,
  runner: JobRunner,
  control: JobControl,
): Promise<Pruning> {
  const { channels: nodes, layout } = data.input;
  if (options.electrodes > nodes) {
    throw new MyographError('BAD_OPTION', `Cannot keep ${options.electrodes} of ${nodes} electrodes. Ask for fewer.`);
  }
  const electrodeRanking = await runner.run('electrodes', data, control);
  const electrodes = electrodeRanking
    .slice(0, options.electrodes)
    .map(({ channel }) => channel)
    .sort((a, b) => a - b);
  return { nodes, layout, edges: [], electrodes, electrodeRanking };
}

export async function prune(plan: PruningPlan, runner: JobRunner, control: JobControl = {}): Promise<Pruning> {
  const { options, data, model, test } = plan;
  if (options.task === 'electrodes') return chooseElectrodes(plan, runner, control);
  if (!model) throw new MyographError('NO_MODEL', 'Ranking edges needs a trained model. Choose its file.');
  const sweeping = options.task === 'sweep';
  const wanted = keptCount(sweeping ? 1 : options.keep, edgeCount(fixedGraphOf(model)));
  const ranking = await runner.run(
    'explain',
    { model, data, options },
    stepOf(control, 0, sweeping ? EXPLAINING_SHARE : 1),
  );
  const swept = sweeping
    ? await sweep(
        { model, data, test, ranked: ranking.edges, seed: options.seed },
        runner,
        stepOf(control, EXPLAINING_SHARE, 1),
      )
    : undefined;
  const { channels: nodes, layout } = model.input;
  return {
    nodes,
    layout,
    edges: ranking.edges.slice(0, swept?.chosenEdges ?? wanted),
    ranking,
    ...(swept && { sweep: swept }),
  };
}
