// The directions that the cues on a node's tab calibrate.
import { type Directions, parseDirections } from '../../src/control/directions';
import type { NodeHost } from './host';

export function cuedDirectionsOf({ RED, node }: NodeHost): Directions[] {
  const found: Directions[] = [];
  RED.nodes.eachNode((config) => {
    const { type, z, directions } = config as { type: string; z?: string; directions?: unknown };
    if (type !== 'emg-cue' || z !== node.z || typeof directions !== 'string') return;
    try {
      const parsed = parseDirections(directions, '');
      if (parsed) found.push(parsed);
    } catch {
      // The cue reports its own options.
    }
  });
  return found;
}
