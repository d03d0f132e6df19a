// Runs a pruning task, and gives the graph to save with what led to it.
import { MyographError } from '../base/errors';
import type { Dataset } from '../datasets/dataset';
import type { SavedGraph } from '../graph/graph-file';
import { type JobControl, stepOf } from '../jobs/job';
import { runAll } from '../jobs/run-all';
import type { JobRunner } from '../jobs/runner';
import type { Model } from '../models/model';
import { edgeCount } from '../signal/graph-edges';
import type { PruningOptions } from '../training/pruning/options';
import type { RankedElectrode } from '../training/pruning/rank-electrodes';
import { type EdgeRanking, fixedGraphOf, keptCount } from '../training/pruning/ranking';
import { type Sweep, type SweepSteps, sweep } from '../training/pruning/sweep';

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

function sweepJobs({ options }: Model, runner: JobRunner, control: JobControl): SweepSteps {
  const recipe = { options };
  return {
    train: (datasets) =>
      runAll(
        runner,
        'train',
        datasets.map((data) => () => ({ data, recipe })),
        stepOf(control, 0, 0.9),
      ),
    async test(trained, test, fraction) {
      control.onProgress?.({ phase: 'testing', fraction: 0.9 + 0.1 * fraction });
      const fold = { name: '', recipe, train: test, test, trained };
      return (await runner.run('fold', fold, { signal: control.signal })).outcomes;
    },
  };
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
        sweepJobs(model, runner, stepOf(control, EXPLAINING_SHARE, 1)),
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
