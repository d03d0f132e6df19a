// Hashes and copies files through one small buffer. A model can be 100 MB, and a change of version reads it many times.
import { createHash } from 'node:crypto';
import { open } from 'node:fs/promises';
import { writeAtomically } from './atomic-file';
import { MyographError } from './errors';

/** Hashed in one turn of the event loop. */
const PIECE_BYTES = 2 ** 19;

/** Each piece is valid until the next is asked for. */
async function* piecesOf(path: string): AsyncGenerator<Uint8Array> {
  const file = await open(path);
  try {
    const buffer = new Uint8Array(PIECE_BYTES);
    for (;;) {
      const { bytesRead } = await file.read(buffer, 0, PIECE_BYTES, null);
      if (bytesRead === 0) return;
      yield buffer.subarray(0, bytesRead);
    }
  } finally {
    await file.close();
  }
}

export async function sha256Of(path: string): Promise<string> {
  const hash = createHash('sha256');
  for await (const piece of piecesOf(path)) hash.update(piece);
  return hash.digest('hex');
}

async function* checkedPiecesOf(path: string, sha256: string): AsyncGenerator<Uint8Array> {
  const hash = createHash('sha256');
  for await (const piece of piecesOf(path)) {
    hash.update(piece);
    yield piece;
  }
  if (hash.digest('hex') === sha256) return;
  throw new MyographError('BAD_FILE', `${path} changed while it was being copied, so nothing was replaced. Try again.`);
}

/** With `sha256`, the copy is only made if it has that hash. `beforeReplacing` is as in `writeAtomically`. */
export function copyAtomically(
  from: string,
  to: string,
  sha256?: string,
  beforeReplacing?: () => Promise<void>,
): Promise<void> {
  return writeAtomically(to, sha256 === undefined ? piecesOf(from) : checkedPiecesOf(from, sha256), beforeReplacing);
}
