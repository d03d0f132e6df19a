// The Graph tab: a graph's edges on the electrodes, and a pruner's scores.
import type { GraphView } from '../../shared/views';
import { graphPicture } from '../charts/electrodes';
import { type Child, drawnFrom, html } from '../dom';
import { Commands, note, type Panel, section, type Watched, WorkProgress } from './panel';
import { ReportButton } from './report';
import { t } from './text';

const HEIGHT_PX = 560;

function pictureOf(graph: GraphView | undefined, key: string): Child[] {
  if (!graph) return [];
  const { description, layout, edges } = graph;
  if (!layout) return [note('plain', description)];
  return [
    html('p', {}, description),
    graphPicture(layout, edges, HEIGHT_PX),
    new Set(edges.map(({ weight }) => weight)).size > 1 && html('p', { class: 'myograph-caption' }, t(key)),
  ];
}

export class GraphPanel implements Panel {
  readonly types: Panel['types'] = ['emg-graph', 'emg-pruner'];
  readonly anyTypeWillDo = true;
  readonly pauseMs = 600;
  private readonly edges = html('div');
  private readonly graph = section(t('graph.attached'), this.edges);
  private readonly scores = html('div');
  private readonly work = new WorkProgress();
  private readonly commands = new Commands({ prune: 'scissors', cancel: 'stop' });
  private readonly report = new ReportButton();
  private readonly pruning = section(
    t('graph.pruning'),
    this.commands.element,
    this.work.element,
    this.report.element,
    this.scores,
  );
  readonly element = html('div', {}, this.pruning, this.graph);
  private readonly showGraph = drawnFrom(this.edges, (graph?: GraphView) => pictureOf(graph, 'graph.weights'));
  private readonly showScores = drawnFrom(this.scores, (graph?: GraphView) => pictureOf(graph, 'graph.scores'));

  show({ 'emg-graph': graph, 'emg-pruner': pruner }: Watched): void {
    this.graph.hidden = !graph;
    this.showGraph(graph?.view);
    this.pruning.hidden = !pruner;
    this.commands.show(pruner?.node, [pruner?.view.work ? 'cancel' : 'prune']);
    this.work.show(pruner?.view.work);
    this.report.show(pruner?.view.report && !pruner.view.work ? pruner.node.id : undefined);
    this.showScores(pruner && { ...pruner.view, work: undefined });
  }
}
