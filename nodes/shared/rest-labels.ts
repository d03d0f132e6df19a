// What the cues of the deployed flows call rest.
import { restLabelsIn } from '../../src/control/rest-gesture';
import type { NodeHost } from './host';

export function restLabelsOf({ RED }: NodeHost): string[] {
  const nodes: { type: string }[] = [];
  RED.nodes.eachNode((config) => void nodes.push(config));
  return restLabelsIn(nodes);
}
