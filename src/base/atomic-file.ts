// Replaces a file so that a kill or a full disk leaves either the old content or the new.
import { randomBytes } from 'node:crypto';
import { mkdir, open, readdir, rename, rm, stat } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { hasCode, MyographError, messageOf } from './errors';

/** No write goes this long without touching its file. */
const ABANDONED_MS = 10 * 60_000;

/** About five seconds in all. */
const RENAME_PAUSES_MS = [10, 20, 40, 80, 160, 320, 640, 1280, 2560];

/** Windows and its shared folders refuse while a virus scanner, an indexer or a reader has either file open. */
export async function renameWithRetries(from: string, to: string): Promise<void> {
  for (const pauseMs of RENAME_PAUSES_MS) {
    try {
      return await rename(from, to);
    } catch (error) {
      if (!['EPERM', 'EACCES', 'EBUSY'].some((code) => hasCode(error, code))) throw error;
      await sleep(pauseMs);
    }
  }
  await rename(from, to);
}

/** Removes what killed writes to this path left behind, which would fill a gateway's disk over months. */
async function removeAbandoned(path: string): Promise<void> {
  for (const name of await readdir(dirname(path))) {
    if (name.replace(/\.[0-9a-f]{8}\.tmp$/, '/') !== `${basename(path)}/`) continue;
    const file = join(dirname(path), name);
    if (Date.now() - (await stat(file)).mtimeMs > ABANDONED_MS) await rm(file);
  }
}

/** `beforeReplacing` runs once the new content is safely on disk. */
export async function writeAtomically(
  path: string,
  parts: Iterable<Uint8Array | string> | AsyncIterable<Uint8Array>,
  beforeReplacing?: () => Promise<void>,
): Promise<void> {
  const temporary = `${path}.${randomBytes(4).toString('hex')}.tmp`;
  try {
    await mkdir(dirname(path), { recursive: true });
    await removeAbandoned(path).catch(() => undefined);
    const file = await open(temporary, 'wx');
    try {
      for await (const part of parts) await file.writeFile(part);
      await file.sync();
    } finally {
      await file.close();
    }
    await beforeReplacing?.();
    await renameWithRetries(temporary, path);
  } catch (error) {
    await rm(temporary, { force: true }).catch(() => undefined);
    if (error instanceof MyographError) throw error;
    const cause = hasCode(error, 'ENOSPC') ? 'the disk is full. Free some space' : messageOf(error);
    throw new MyographError('BAD_FILE', `Cannot write ${path}: ${cause}. Any earlier file there is unchanged.`);
  }
}
