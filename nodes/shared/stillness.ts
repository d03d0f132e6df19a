// Knows whether any device may be moving, so that work which stalls the process never holds up a command to stop.

/** For the last command to pass through the nodes behind a decision and leave the process. */
const SETTLE_MS = 250;

/** The ids of the nodes whose last command was a movement. They outlast a deploy, as the movement may. */
const moving = new Set<string>();
const waiting = new Set<() => void>();
let settling: NodeJS.Timeout | undefined;

function settle(): void {
  settling = undefined;
  for (const work of waiting) work();
  waiting.clear();
}

export function noteCommand(nodeId: string, moves: boolean): void {
  if (moves) {
    moving.add(nodeId);
    clearTimeout(settling);
    settling = undefined;
  } else if (moving.delete(nodeId) && moving.size === 0) settling = setTimeout(settle, SETTLE_MS).unref();
}

/** Does `work` now, or else once, as soon as all is still. */
export function whenStill(work: () => void): void {
  if (moving.size === 0 && !settling) work();
  else waiting.add(work);
}
