// The stage behind emg-graph.
import { MyographError } from '../../base/errors';
import { Correlator } from '../../graph/correlation';
import { parseEdges } from '../../graph/edge-list';
import { followGraphFile, type GraphFile } from '../../graph/graph-file';
import { parseChannelMap } from '../../graph/layouts';
import { type GraphOptions, graphSchema } from '../../graph/options';
import { describeLayout, type GraphPlan, planGraph } from '../../graph/plan';
import { graphOf } from '../../signal/graph-edges';
import type { Graph, Layout } from '../../signal/graph-types';
import { floatsOf, type Signal, type Window } from '../../signal/signal';
import type { Stage, StageContext, StageDefinition } from '../stage';

/** For the other kinds a layout only serves pictures. */
const SPATIAL_KINDS: readonly string[] = ['grid', 'ring', 'distance'];

export class GraphStage implements Stage {
  /** What was last attached. The weights of a pruned graph's edges are their scores here, and 1 in the graph. */
  latest?: GraphPlan;
  private fixed?: { key: string; saved?: GraphFile; plan: GraphPlan; graph: Graph };
  private correlator?: Correlator;
  private readonly savedGraph?: () => GraphFile;

  constructor(
    private readonly options: GraphOptions,
    private readonly context: StageContext,
  ) {
    const { kind, file, channelMap } = options;
    // Typing mistakes are refused at deploy, before any signal comes.
    if (kind === 'edges') parseEdges(options.edges);
    if (channelMap?.trim() && SPATIAL_KINDS.includes(kind)) parseChannelMap(channelMap);
    if (kind !== 'pruned') return;
    if (!file)
      throw new MyographError('BAD_OPTION', 'A pruned graph needs option file. Name the file that the pruner saves.');
    this.savedGraph = followGraphFile(context.folder.resolve(file));
  }

  process(input: Signal): Signal[] {
    if (input.kind !== 'window') {
      throw new MyographError('BAD_INPUT', 'emg-graph needs windows, but got a stream. Wire it after emg-window.');
    }
    const saved = this.savedGraph?.();
    const key = JSON.stringify([input.channels, input.layout]);
    if (this.fixed?.key !== key || this.fixed.saved !== saved) {
      this.fixed = { key, saved, ...(saved ? this.loaded(saved, input) : this.planned(input.channels, input.layout)) };
    }
    const { plan, graph } = this.options.kind === 'correlation' ? this.correlated(this.fixed.plan, input) : this.fixed;
    this.latest = plan;
    return [{ ...input, graph, layout: plan.layout }];
  }

  private planned(channels: number, recorded?: Layout): { plan: GraphPlan; graph: Graph } {
    const plan = planGraph(this.options, channels, recorded);
    if (plan.guessed && SPATIAL_KINDS.includes(plan.kind)) {
      this.context.notify(
        `The signal does not say where its ${channels} electrodes lie, so emg-graph assumes a ${describeLayout(plan.layout)}. If that is wrong, set its kind, rows and columns.`,
      );
    }
    return { plan, graph: graphOf(plan.kind, channels, plan.edges) };
  }

  private loaded(saved: GraphFile, { channels, layout }: Window): { plan: GraphPlan; graph: Graph } {
    if (saved.nodes !== channels) {
      throw new MyographError(
        'MISMATCH',
        `The graph in ${this.options.file} has ${saved.nodes} nodes, but the signal has ${channels} channels. Prune again on this signal.`,
      );
    }
    const edges = saved.edges.map(({ source, target, score }) => ({ source, target, weight: score }));
    return {
      plan: { ...planGraph(this.options, channels, saved.layout ?? layout), edges },
      graph: graphOf(
        'pruned',
        channels,
        saved.edges.map(({ source, target }) => ({ source, target })),
      ),
    };
  }

  private correlated(plan: GraphPlan, window: Window): { plan: GraphPlan; graph: Graph } {
    const { channels } = window;
    const { neighbours } = this.options;
    const samples = window.samples * window.context;
    if (this.correlator?.channels !== channels || this.correlator.samples !== samples) {
      this.correlator = new Correlator(channels, samples);
    }
    const edges = this.correlator.edges(floatsOf(window), neighbours);
    return { plan: { ...plan, edges }, graph: { ...graphOf('correlation', channels, edges), neighbours } };
  }
}

export const graphStage: StageDefinition<typeof graphSchema, GraphStage> = {
  type: 'graph',
  schema: graphSchema,
  create: (options, context) => new GraphStage(options, context),
};
