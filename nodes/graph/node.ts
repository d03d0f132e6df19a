// emg-graph: attaches a graph of the electrodes to each window.
import type { GraphPlan } from '../../src/graph/plan';
import { graphStage } from '../../src/pipeline/stages/graph';
import { defineNode } from '../shared/define-node';
import { stageBehaviour } from '../shared/stage-behaviour';
import type { GraphView } from '../shared/views';

/** More would swamp the editor link, and could not be told apart in a picture. */
const MAX_SHOWN_EDGES = 2048;

function statusOf({ description, edges, guessed, kind, layout }: GraphPlan): string {
  if (kind !== layout.kind) return `${edges.length} edges`;
  return guessed ? `assumed ${description}` : description;
}

function viewOf({ description, edges, layout }: GraphPlan): GraphView {
  const all = `${description}, ${edges.length} edges`;
  if (edges.length <= MAX_SHOWN_EDGES) return { description: all, layout, edges };
  const strongest = edges.toSorted((a, b) => (b.weight ?? 1) - (a.weight ?? 1)).slice(0, MAX_SHOWN_EDGES);
  return { description: `${all} (${MAX_SHOWN_EDGES} shown)`, layout, edges: strongest };
}

export = defineNode({
  type: 'emg-graph',
  schema: graphStage.schema,
  create(host, options) {
    const stage = graphStage.create(options, host);
    let shown: { plan?: GraphPlan; view: GraphView } = { view: { description: 'No signal yet', edges: [] } };
    return {
      ...stageBehaviour(host, stage, () => (stage.latest ? statusOf(stage.latest) : '')),
      view(): GraphView {
        if (stage.latest && stage.latest !== shown.plan) shown = { plan: stage.latest, view: viewOf(stage.latest) };
        return shown.view;
      },
    };
  },
});
