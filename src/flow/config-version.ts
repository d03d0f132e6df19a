// Saved nodes carry a version, so that a later release can tell what their options meant.
import { MyographError } from '../base/errors';

export const CONFIG_VERSION = 1;

export function requireKnownConfigVersion(config: object): void {
  if ('version' in config && Number(config.version) > CONFIG_VERSION) {
    throw new MyographError('BAD_OPTION', 'This node was saved by a newer Myograph. Upgrade @myograph/node-red.');
  }
}
