// Replaces a file so that a kill or a full disk leaves either the old content or the new.
import { randomBytes } from 'node:crypto';
import { mkdir, open, rename, rm } from 'node:fs/promises';
import { dirname } from 'node:path';
import { hasCode, MyographError, messageOf } from './errors';

/** `beforeReplacing` runs once the new content is safely on disk. */
export async function writeAtomically(
  path: string,
  parts: Iterable<Uint8Array | string>,
  beforeReplacing?: () => Promise<void>,
): Promise<void> {
  const temporary = `${path}.${randomBytes(4).toString('hex')}.tmp`;
  try {
    await mkdir(dirname(path), { recursive: true });
    const file = await open(temporary, 'wx');
    try {
      for (const part of parts) await file.writeFile(part);
      await file.sync();
    } finally {
      await file.close();
    }
    await beforeReplacing?.();
    await rename(temporary, path);
  } catch (error) {
    await rm(temporary, { force: true }).catch(() => undefined);
    if (error instanceof MyographError) throw error;
    const cause = hasCode(error, 'ENOSPC') ? 'the disk is full. Free some space' : messageOf(error);
    throw new MyographError('BAD_FILE', `Cannot write ${path}: ${cause}. Any earlier file there is unchanged.`);
  }
}
