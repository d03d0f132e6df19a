// Walks a folder.
import { readdir } from 'node:fs/promises';
import { join, posix } from 'node:path';
import { naturalOrder } from './arrays';
import { hasCode } from './errors';

/** The plain files' names from `root`, with "/" between folders, nearest first. Links may lead anywhere, so they are left out. */
export async function* filesUnder(root: string, enters = (_folder: string): boolean => true): AsyncGenerator<string> {
  const folders = [''];
  for (const folder of folders) {
    const entries = await readdir(join(root, folder), { withFileTypes: true }).catch((error: unknown) => {
      if (hasCode(error, 'ENOENT')) return [];
      throw error;
    });
    for (const entry of entries.sort((a, b) => naturalOrder(a.name, b.name))) {
      const name = posix.join(folder, entry.name);
      if (entry.isFile()) yield name;
      else if (entry.isDirectory() && enters(name)) folders.push(name);
    }
  }
}
