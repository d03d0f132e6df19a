// Writes a stream to a new file, within a size limit and the room on the disk.
import { mkdir, open } from 'node:fs/promises';
import { dirname } from 'node:path';
import { MyographError } from '../base/errors';
import { BYTES_PER_MB, shortageOfSpace } from '../recordings/write/free-space';

const SPACE_CHECK_BYTES = 2 ** 24;

export function requireWithinLimit(bytes: number, limitMb: number): void {
  if (bytes <= limitMb * BYTES_PER_MB) return;
  throw new MyographError(
    'LIMIT',
    `The file is larger than the limit of ${limitMb} MB. Raise myographMaxUploadMb in Node-RED's settings.js.`,
  );
}

/** Resolves with the count of bytes. After a fault, the caller removes what was written. */
export async function receive(chunks: AsyncIterable<Buffer>, path: string, limitMb = Infinity): Promise<number> {
  await mkdir(dirname(path), { recursive: true });
  const file = await open(path, 'wx');
  let [bytes, nextCheckBytes] = [0, 0];
  try {
    for await (const chunk of chunks) {
      bytes += chunk.length;
      requireWithinLimit(bytes, limitMb);
      if (bytes > nextCheckBytes) {
        nextCheckBytes = bytes + SPACE_CHECK_BYTES;
        if (shortageOfSpace(path)) {
          throw new MyographError('LIMIT', "The gateway's disk is nearly full. Free some space, and try again.");
        }
      }
      await file.writeFile(chunk);
    }
    await file.sync();
  } finally {
    await file.close();
  }
  return bytes;
}
