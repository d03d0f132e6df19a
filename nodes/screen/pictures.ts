// Users' own pictures of gestures: a person's in their folder, and everyone's in the data folder.
import { readdir, readFile, rm, stat } from 'node:fs/promises';
import { extname, join } from 'node:path';
import { writeAtomically } from '../../src/base/atomic-file';
import type { DataFolder } from '../../src/base/data-folder';
import { MyographError } from '../../src/base/errors';

const FOLDER = 'pictures';
const MAX_BYTES = 3 * 2 ** 20;
const MAX_STEM_BYTES = 200;
const TYPES = new Map([
  ['.png', 'image/png'],
  ['.jpg', 'image/jpeg'],
  ['.jpeg', 'image/jpeg'],
  ['.gif', 'image/gif'],
  ['.webp', 'image/webp'],
  ['.svg', 'image/svg+xml'],
]);
const JPEG_URL = /^data:image\/jpeg;base64,(\/9j\/[\w+/]*=*)$/;

/** All but letters, digits, spaces, "-" and "_" becomes a code, so that a gesture can never be a path. */
function stemOf(gesture: unknown): string {
  if (typeof gesture !== 'string' || gesture === '') throw new MyographError('BAD_INPUT', 'Name the gesture.');
  const name = gesture.normalize().toLowerCase();
  return name.replace(/[^\p{L}\p{N} _-]/gu, (sign) => Buffer.from(sign).toString('hex').replace(/../g, '%$&'));
}

async function filesOf(folder: DataFolder, gesture: unknown): Promise<string[]> {
  const [place, stem] = [folder.resolve(FOLDER), stemOf(gesture)];
  const wanted = [...TYPES.keys()].map((extension) => stem + extension);
  const names = await readdir(place).catch(() => []);
  return names.filter((name) => wanted.includes(name.normalize().toLowerCase())).map((name) => join(place, name));
}

/** As a data URL. */
export async function readPicture(folder: DataFolder, gesture: unknown): Promise<string | undefined> {
  const [file] = await filesOf(folder, gesture);
  if (!file) return undefined;
  if ((await stat(file)).size > MAX_BYTES) {
    throw new MyographError('LIMIT', `The picture ${file} is larger than 3 MB. Make it smaller.`);
  }
  return `data:${TYPES.get(extname(file).toLowerCase())};base64,${await readFile(file, 'base64')}`;
}

/** Null only removes the gesture's picture. */
export async function replacePicture(folder: DataFolder, gesture: unknown, url: unknown): Promise<void> {
  const earlier = await filesOf(folder, gesture);
  const file = folder.resolve(`${FOLDER}/${stemOf(gesture)}.jpg`);
  if (url !== null) {
    const bytes = Buffer.from(JPEG_URL.exec(String(url))?.[1] ?? '', 'base64');
    if (bytes.length === 0 || bytes.length > MAX_BYTES) {
      throw new MyographError('BAD_INPUT', 'That is not a JPEG picture of at most 3 MB. Choose another.');
    }
    if (Buffer.byteLength(stemOf(gesture)) > MAX_STEM_BYTES) {
      throw new MyographError('LIMIT', "The gesture's name is too long for a picture's file. Shorten it.");
    }
    await writeAtomically(file, [bytes]);
  }
  // Where case does not count in file names, the earlier file may be the new one.
  const stale = earlier.filter((other) => url === null || other.toLowerCase() !== file.toLowerCase());
  await Promise.all(stale.map((other) => rm(other, { force: true })));
}
