// The outputs that a cue beside a decision node calibrates, so that its very first safe state can set them to zero.
import { parseDirections } from '../../src/control/directions';
import type { NodeHost } from '../shared/host';

export function cuedOutputsOf({ RED, node }: NodeHost): string[] | undefined {
  const names = new Set<string>();
  RED.nodes.eachNode((config) => {
    const { type, z, directions } = config as { type: string; z?: string; directions?: unknown };
    if (type !== 'emg-cue' || z !== node.z || typeof directions !== 'string') return;
    try {
      for (const name of parseDirections(directions, '')?.outputs ?? []) names.add(name);
    } catch {
      // The cue reports its own options.
    }
  });
  return names.size > 0 ? [...names] : undefined;
}
