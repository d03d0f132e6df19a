// Follows the wires from a node back to its source.
import { MyographError } from '../base/errors';
import { isRecord } from '../base/json';
import { stageDefinitions } from '../pipeline/stage-types';
import { type Flow, type FlowNode, nameOf } from './flow-file';
import { isTopicSwitch, switchesTo, topicSetBy } from './topic-routing';

export interface Chain {
  /** Absent when something other than our sources, such as MQTT, feeds the first stage. */
  source?: FlowNode;
  /** In the order that signal passes them. */
  stages: FlowNode[];
  /** As the last change node on the way set it. */
  topic?: string;
}

const SOURCES = new Set(['emg-recording', 'emg-simulator', 'emg-ads1198']);
/** These leave a recording's samples as they are. */
const CONDUITS = new Set(['junction', 'link in', 'link out', 'emg-scope', 'emg-cue', 'emg-recorder']);

const isStage = ({ type }: FlowNode): boolean => type.startsWith('emg-') && stageDefinitions.has(type.slice(4));
const isConduit = (node: FlowNode): boolean =>
  CONDUITS.has(node.type) || isTopicSwitch(node) || topicSetBy(node) !== undefined;
const listOf = (value: unknown): unknown[] => (Array.isArray(value) ? value : []);

/** The instances of the subflow whose input is wired to this node. */
function entrancesTo({ nodes }: Flow, { id, z }: FlowNode): FlowNode[] {
  const ports = listOf(nodes.find((node) => node.type === 'subflow' && node.id === z)?.in).filter(isRecord);
  const isWired = ports.flatMap(({ wires }) => listOf(wires)).some((wire) => isRecord(wire) && wire.id === id);
  return isWired ? nodes.filter(({ type }) => type === `subflow:${z}`) : [];
}

function feeders(flow: Flow, node: FlowNode): FlowNode[] {
  // A set also visits what is added to it, which leads out of nested subflows.
  const entrances = new Set([node]);
  for (const inner of entrances) for (const outer of entrancesTo(flow, inner)) entrances.add(outer);
  return flow.nodes.filter(({ type, wires, links }) => {
    // Signal leaves our nodes by their first output only.
    const outputs = type.startsWith('emg-') ? listOf(wires).slice(0, 1) : listOf(wires);
    const targets = type === 'link out' ? listOf(links) : outputs.flat();
    return [...entrances].some(({ id }) => targets.includes(id));
  });
}

/** Whether signal of ours reaches a node that the command line cannot run, or passes stages inside it. */
function hidesSignal(flow: Flow, node: FlowNode, seen: Set<FlowNode>): boolean {
  if (SOURCES.has(node.type) || isStage(node)) return true;
  if (seen.has(node) || (node.type.startsWith('emg-') && !CONDUITS.has(node.type))) return false;
  seen.add(node);
  const inside = flow.nodes.filter(({ z }) => node.type === `subflow:${z}`);
  return [...inside, ...feeders(flow, node)].some((other) => hidesSignal(flow, other, seen));
}

function chainsInto(flow: Flow, node: FlowNode, downstream: FlowNode[]): Chain[] {
  const inputs = feeders(flow, node).filter((input) => !downstream.includes(input));
  const chains = inputs.flatMap((input): Chain[] => {
    if (SOURCES.has(input.type)) return [{ source: input, stages: [] }];
    const topic = topicSetBy(input);
    if (!isStage(input) && !isConduit(input)) return [];
    const earlier = chainsInto(flow, input, [...downstream, node]);
    if (topic !== undefined) return earlier.map((chain) => ({ ...chain, topic }));
    if (isTopicSwitch(input)) {
      // Where no change node set a topic, the source or an inject node may have.
      const known = earlier.some((chain) => chain.topic !== undefined);
      return known ? earlier.filter((chain) => switchesTo(input, chain.topic, node)) : earlier;
    }
    if (!isStage(input)) return earlier;
    return (earlier.length > 0 ? earlier : [{ stages: [] }]).map((chain) => ({
      ...chain,
      stages: [...chain.stages, input],
    }));
  });
  const foreign =
    chains.length === 0 && inputs.find((input) => !isConduit(input) && hidesSignal(flow, input, new Set()));
  if (foreign) {
    const subflow = flow.nodes.find(({ id }) => foreign.type === `subflow:${id}`);
    const named = subflow && !foreign.name ? subflow : foreign;
    throw new MyographError(
      'BAD_FILE',
      `The signal passes the ${(subflow ?? foreign).type} node "${nameOf(named)}", which only Node-RED can run. Wire the stages directly.`,
    );
  }
  return chains;
}

/** The nodes of one type whose output reaches `node`, through whatever lies between that is not ours. */
export function sendersTo(flow: Flow, node: FlowNode, type: string, seen = new Set<FlowNode>()): FlowNode[] {
  return feeders(flow, node).flatMap((input) => {
    if (seen.has(input)) return [];
    seen.add(input);
    if (input.type === type) return [input];
    return input.type.startsWith('emg-') ? [] : sendersTo(flow, input, type, seen);
  });
}

/** Of several sources that feed the same stages, one of the `preferred` type is named. */
export function chainInto(flow: Flow, node: FlowNode, preferred = 'emg-recording'): Chain {
  const chains = chainsInto(flow, node, []);
  const routes = new Set(chains.map(({ stages }) => stages.map(({ id }) => id).join()));
  if (routes.size > 1) {
    throw new MyographError(
      'BAD_FILE',
      `Different stages lead into "${nameOf(node)}". Keep one route, or disable the others.`,
    );
  }
  return chains.find(({ source }) => source?.type === preferred) ?? chains[0] ?? { stages: [] };
}
