// Knows whether any device may be moving, so that work which stalls the process never holds up a command to stop.
import { runningNodes } from './running-nodes';

/** For the last command to pass through the nodes behind a decision and leave the process. */
export const SETTLE_MS = 250;
const LOOK_MS = 50;
/** Five seconds' worth. Any later, and a stall would seem to come from nowhere. */
const MAX_LOOKS = 100;

/** From when the devices of each node are still. It outlasts a deploy, as a movement may. */
const stillFrom = new Map<string, number>();
let nextLook: NodeJS.Timeout | undefined;

export function noteCommand(nodeId: string, moves: boolean): void {
  if (moves) stillFrom.set(nodeId, Infinity);
  else if (stillFrom.get(nodeId) === Infinity) stillFrom.set(nodeId, performance.now() + SETTLE_MS);
}

export const mayMove = (nodeId: string): boolean => (stillFrom.get(nodeId) ?? 0) > performance.now();

/** A node that was deleted in the midst of a movement will never end it. */
function forgetDeleted(): void {
  for (const nodeId of stillFrom.keys()) if (!runningNodes.has(nodeId)) stillFrom.delete(nodeId);
}

/** Does `work` now, or as soon as all is still, or never if that takes too long. It replaces work that still waits. */
export function whenStill(work: () => void): void {
  const look = (looksLeft: number, wasStill: boolean): void => {
    const still = ![...stillFrom.keys()].some(mayMove);
    // One look is not enough: the time to settle may have passed while the process was blocked.
    if (still && wasStill) work();
    else if (looksLeft === 0) forgetDeleted();
    else nextLook = setTimeout(look, LOOK_MS, looksLeft - 1, still).unref();
  };
  clearTimeout(nextLook);
  look(MAX_LOOKS, true);
}
