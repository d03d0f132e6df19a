// The nodes of this package that are deployed now. The sidebar asks them what to show, and only while someone watches.
import type { Node } from 'node-red';

export interface RunningNode {
  node: Node;
  /** As checked, with their defaults. */
  options: object;
  commands: string[];
  prepareView?(): Promise<void>;
  view?(): object;
}

export const runningNodes = new Map<string, RunningNode>();
