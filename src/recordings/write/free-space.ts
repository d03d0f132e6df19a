// Keeps a recorder from filling the disk, on which Node-RED and the system must still be able to write.
import { existsSync, type StatsFs, statfsSync } from 'node:fs';
import { dirname } from 'node:path';
import { MyographError } from '../../base/errors';

export const BYTES_PER_MB = 1e6;
const DEFAULT_FLOOR_MB = 500;
/** So that the default leaves a small disk, such as one in memory, usable. */
const DEFAULT_FLOOR_SHARE = 0.05;

/** Undefined for a file system that does not tell its size. */
function diskOf(path: string): StatsFs | undefined {
  let existing = path;
  while (!existsSync(existing) && dirname(existing) !== existing) existing = dirname(existing);
  try {
    const disk = statfsSync(existing);
    return disk.blocks > 0 ? disk : undefined;
  } catch {
    return undefined;
  }
}

/** The refusal to write on, if the disk of `path` has less free space than the floor. */
export function shortageOfSpace(path: string, minFreeMb?: number): MyographError | undefined {
  const disk = diskOf(path);
  if (!disk) return undefined;
  const [freeMb, sizeMb] = [disk.bavail, disk.blocks].map((blocks) => (blocks * disk.bsize) / BYTES_PER_MB);
  const floorMb = minFreeMb ?? Math.min(DEFAULT_FLOOR_MB, Math.ceil(DEFAULT_FLOOR_SHARE * sizeMb));
  if (freeMb >= floorMb) return undefined;
  return new MyographError(
    'LIMIT',
    `The disk of ${path} has ${Math.floor(freeMb)} MB free, and ${floorMb} MB are to stay free. Nothing was deleted. Move some recordings away, or lower option minFreeMb.`,
  );
}
