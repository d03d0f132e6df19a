// Tells whether a file has changed, without reading it.
import { stat } from 'node:fs/promises';

/** Changes whenever the file does. Undefined while there is none. */
export async function stampOf(path: string): Promise<string | undefined> {
  const status = await stat(path).catch(() => undefined);
  return status && `${status.ino}/${status.size}/${status.mtimeMs}`;
}
