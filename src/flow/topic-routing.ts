// Follows msg.topic through change and switch nodes, by which a flow sends training and live signal down the same stages.
import { isRecord } from '../base/json';
import type { FlowNode } from './flow-file';

const rulesOf = ({ rules }: FlowNode): Record<string, unknown>[] =>
  Array.isArray(rules) ? rules.filter(isRecord) : [];

/** The text that a change node puts in msg.topic, if that is all it does. */
export function topicSetBy(node: FlowNode): string | undefined {
  const [rule, ...others] = node.type === 'change' ? rulesOf(node) : [];
  const setsTopic = rule?.t === 'set' && rule.p === 'topic' && rule.pt === 'msg' && rule.tot === 'str';
  return setsTopic && others.length === 0 ? String(rule.to) : undefined;
}

/** Whether it is a switch node that only compares msg.topic with texts. */
export function isTopicSwitch(node: FlowNode): boolean {
  const onTopic = node.type === 'switch' && node.property === 'topic' && node.propertyType === 'msg';
  return onTopic && rulesOf(node).every(({ t, vt }) => t === 'else' || (t === 'eq' && vt === 'str'));
}

/** Whether such a switch sends a message with this topic to `target`. */
export function switchesTo(node: FlowNode, topic: string | undefined, target: FlowNode): boolean {
  const rules = rulesOf(node);
  const equal = rules.flatMap(({ t, v }, output) => (t === 'eq' && v === topic ? output : []));
  const outputs = equal.length > 0 ? equal : rules.flatMap(({ t }, output) => (t === 'else' ? output : []));
  const wires: unknown[] = Array.isArray(node.wires) ? node.wires : [];
  return outputs.some((output) => [wires[output]].flat().includes(target.id));
}
