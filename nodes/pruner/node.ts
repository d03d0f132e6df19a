// emg-pruner: ranks a model's edges, or the electrodes, on the windows that it has collected.

import { Collection } from '../../src/calibration/collection';
import { prunerSchema } from '../../src/flow/pruner-options';
import { type ScoredEdge, writeGraphFile } from '../../src/graph/graph-file';
import type { JobControl } from '../../src/jobs/job';
import { loadModel } from '../../src/models/model-file';
import { reportInBackground } from '../../src/report/in-background';
import { requireWindow } from '../../src/signal/payload';
import { type Pruning, prune } from '../../src/tasks/prune';
import { modelOf } from '../model/model-of';
import { type Behaviour, defineNode } from '../shared/define-node';
import type { Message } from '../shared/host';
import { collectionDefaults } from '../shared/node-collection';
import { nodeRunner, placementCredentials } from '../shared/node-runner';
import type { GraphView } from '../shared/views';
import { Work } from '../shared/work';

const NOT_PRUNED: GraphView = { description: 'Not pruned yet', edges: [] };

function viewOf({ nodes, layout, edges, electrodes, ranking }: Pruning): GraphView {
  const shown = ({ source, target, score }: ScoredEdge, index: number): GraphView['edges'][number] => ({
    source,
    target,
    weight: score,
    kept: index < edges.length,
  });
  const description = electrodes
    ? `Electrodes ${electrodes.map((channel) => channel + 1).join(', ')} of ${nodes}`
    : `${edges.length} of ${ranking?.edges.length} edges kept`;
  return { description, layout, edges: ranking?.edges.map(shown) ?? [] };
}

export = defineNode({
  type: 'emg-pruner',
  schema: prunerSchema,
  credentials: placementCredentials,
  create(host, options): Behaviour {
    const work = new Work(host);
    let shownSize = 0;
    const onChange = (): void => {
      if (!work.view && collection.size !== shownSize) host.status('grey', `${collection.size} windows`);
      shownSize = collection.size;
    };
    const open = (): Collection => new Collection({ ...collectionDefaults(host), onChange });
    let collection = open();
    let view = NOT_PRUNED;

    async function run(msg: Message, control: JobControl): Promise<void> {
      const { task, modelFile, file } = options;
      const model = task !== 'electrodes' && modelFile ? await loadModel(modelOf(host, modelFile).path) : undefined;
      const pruning = await prune(
        { options, model, data: (await collection.trainingData()).data },
        nodeRunner(host, options),
        control,
      );
      const [path, report] = [host.folder.resolve(file), host.personalFile('reports', 'html')];
      await writeGraphFile(path, pruning);
      await reportInBackground({ path: host.folder.resolve(report), pruning });
      view = { ...viewOf(pruning), report };
      host.status(
        'green',
        pruning.electrodes ? `${pruning.electrodes.length} electrodes` : `${pruning.edges.length} edges kept`,
      );
      host.send({ kind: 'pruned', ...pruning, path, report }, msg);
    }

    return {
      signal: (signal) => collection.add(requireWindow(signal)),
      notice: (notice) => collection.applyNotice(notice),
      async end(end): Promise<void> {
        await collection.end(end);
      },
      commands: {
        prune: (msg) => work.run('pruning', msg, (control) => run(msg, control)),
        cancel: () => work.cancel(),
        clear: () => collection.clear(),
      },
      view: (): GraphView => ({ ...view, work: work.view }),
      objectionToSwitch: () => work.view && 'A pruner is at work. Wait for it, or cancel its work.',
      personSwitched(): Promise<void> {
        const closing = collection.close();
        [collection, view] = [open(), NOT_PRUNED];
        return closing;
      },
      async close(): Promise<void> {
        await Promise.all([work.cancel(), collection.close()]);
      },
    };
  },
});
