// Orders the work on a file or folder across the whole process.

const lastTurns = new Map<string, Promise<unknown>>();

/**
 * Runs `work` after all that was asked for earlier under this path. So a node that a deploy has just made reads what
 * its predecessor is still writing.
 */
export function inTurn<Result>(path: string, work: () => Promise<Result>): Promise<Result> {
  const result = (lastTurns.get(path) ?? Promise.resolve()).then(work);
  const turn: Promise<unknown> = result
    .catch(() => undefined)
    .then(() => lastTurns.get(path) === turn && lastTurns.delete(path));
  lastTurns.set(path, turn);
  return result;
}
