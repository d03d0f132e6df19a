// Where relative file names lead, and the fence around names that arrive in messages or requests.
import { existsSync, realpathSync } from 'node:fs';
import { dirname, isAbsolute, relative, resolve, sep } from 'node:path';
import { MyographError } from './errors';

/** Follows links as far as the path exists. */
function realLocation(path: string): string {
  let existing = path;
  while (!existsSync(existing) && dirname(existing) !== existing) existing = dirname(existing);
  return resolve(realpathSync(existing), relative(existing, path));
}

const leadsOut = (route: string): boolean => route === '..' || route.startsWith(`..${sep}`) || isAbsolute(route);

export class DataFolder {
  readonly root: string;

  constructor(root: string) {
    this.root = resolve(root);
  }

  /** For names that the flow's author wrote; these may lead anywhere. */
  resolve(name: string): string {
    return resolve(this.root, name);
  }

  /** The opposite of `resolve`, with "/" between folders. Undefined for a path outside. */
  nameOf(path: string): string | undefined {
    const route = relative(this.root, path);
    return leadsOut(route) ? undefined : route.replaceAll(sep, '/');
  }

  /** For names from messages and requests. */
  confine(name: unknown): string {
    if (typeof name !== 'string' || name.includes('\0')) {
      throw new MyographError('BAD_INPUT', 'A file name must be plain text. Send a name inside the data folder.');
    }
    const path = this.resolve(name);
    const route = relative(realLocation(this.root), realLocation(path));
    if (leadsOut(route)) {
      throw new MyographError(
        'BAD_INPUT',
        `${JSON.stringify(name)} is outside the data folder ${this.root}. Move the file there, or name it in the node's dialog.`,
      );
    }
    return path;
  }
}
