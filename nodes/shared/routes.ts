// Follows the wires of the running flow, through links and subflows, to find how signal reaches a node.
import type { Node, NodeAPI } from 'node-red';
import type { Route } from '../../src/calibration/route';
import { stageDefinitions } from '../../src/pipeline/stage-types';
import type { NodeHost } from './host';
import { runningNodes } from './running-nodes';

/** These pass messages on as they are. */
const CONDUITS = /^(junction|link in|link out|subflow(:.*)?|emg-scope|emg-recorder)$/;
/** What these send is not signal. */
const ENDS = new Set(['emg-trainer', 'emg-pruner', 'emg-classifier', 'emg-decision', 'emg-control-test']);
/** Bounds the search in a flow whose wires fan out and in many times. */
const MAX_ROUTES = 64;

const isOurs = ({ type }: Node): boolean => type.startsWith('emg-');
const isStage = (node: Node): boolean => isOurs(node) && stageDefinitions.has(node.type.slice(4));

/** By id, the nodes that send it what may have come from one of ours. */
function feedersIn(RED: NodeAPI): Map<string, Node[]> {
  const feeders = new Map<string, Node[]>();
  const reached = new Set([...runningNodes.values()].map(({ node }) => node));
  for (const node of reached) {
    if (ENDS.has(node.type)) continue;
    const { wires = [] } = node as { wires?: string[][] };
    // Signal leaves our nodes by their first output only.
    for (const id of (isOurs(node) ? wires.slice(0, 1) : wires).flat()) {
      feeders.set(id, [...(feeders.get(id) ?? []), node]);
      const next = RED.nodes.getNode(id);
      if (next) reached.add(next);
    }
  }
  return feeders;
}

function routeThrough(nodes: Node[]): Route {
  const route: Route = { steps: [] };
  for (const node of nodes) {
    const { id, type, name } = node;
    if (isStage(node)) route.steps.push({ type: type.slice(4), options: runningNodes.get(id)?.options, name });
    else if (type === 'emg-cue') route.cue = { id, after: route.steps.length };
    // What comes before the first stage is the source, as far as takes are concerned.
    else if (!CONDUITS.test(type) && (route.cue || route.steps.length > 0)) route.foreign ??= name || type;
  }
  return route;
}

export function routesInto({ RED, node }: NodeHost): Route[] {
  const feeders = feedersIn(RED);
  const routes: Route[] = [];
  const follow = (first: Node, later: Node[]): void => {
    const isSource = isOurs(first) && first !== node && !isStage(first) && first.type !== 'emg-cue';
    const earlier = isSource && !CONDUITS.test(first.type) ? [] : (feeders.get(first.id) ?? []);
    const unvisited = earlier.filter((other) => other !== first && !later.includes(other));
    if (unvisited.length === 0) routes.push(routeThrough([first, ...later].slice(0, -1)));
    for (const other of unvisited) if (routes.length < MAX_ROUTES) follow(other, [first, ...later]);
  };
  follow(node, []);
  return routes;
}
