// Tells decisions when a deploy begins and ends, through one pair of listeners however many they are.
import type { EventEmitter } from 'node:events';

export interface DeployWatcher {
  /** On every deploy and at shutdown, just before Node-RED closes nodes. */
  stopping(): void;
  /** When the nodes of a deploy have all started. */
  started(): void;
}

const watchers = new Set<DeployWatcher>();

const listeners = (['stopping', 'started'] as const).map((moment) => ({
  event: `flows:${moment}`,
  listener(): void {
    for (const watcher of [...watchers]) watcher[moment]();
  },
}));

/** Returns a function that ends the watch. */
export function watchDeploys(events: EventEmitter, watcher: DeployWatcher): () => void {
  if (watchers.size === 0) for (const { event, listener } of listeners) events.on(event, listener);
  watchers.add(watcher);
  return () => {
    watchers.delete(watcher);
    if (watchers.size === 0) for (const { event, listener } of listeners) events.off(event, listener);
  };
}
