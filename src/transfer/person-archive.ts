// A person's folder as one zip archive, and back.
import { createReadStream } from 'node:fs';
import { join } from 'node:path';
import { PassThrough, type Readable } from 'node:stream';
import { MyographError, messageOf } from '../base/errors';
import { filesUnder } from '../base/files-under';
import { checkedName, PERSON_FILE, type Person, personFile } from '../people/person';
import { InputFile } from '../recordings/byte-source';
import { BYTES_PER_MB } from '../recordings/write/free-space';
import { entriesOf, isZip } from '../recordings/zip/archive';
import { receive } from './receive';

/** Text packs about 3 to 1, so an honest archive unpacks to far less than this many times the upload limit. */
const UNPACKED_LIMITS = 10;
/** Signal in binary form hardly packs, and trying would keep a gateway busy. */
const TEXT_FILE = /\.(csv|tsv|txt|json|html|svg)$/i;

/** Files are read one at a time, as the archive is. Destroying the stream stops the reading. */
export async function exportPerson(person: Person, folder: string): Promise<Readable> {
  const zip = new (await import('yazl')).ZipFile();
  const names: string[] = [];
  for await (const name of filesUnder(folder)) if (name !== PERSON_FILE && !name.endsWith('.tmp')) names.push(name);
  const archive = zip.outputStream.pipe(new PassThrough());
  const fail = (error: Error): void => void archive.destroy(error);
  let reading: Readable | undefined;
  archive.on('close', () => reading?.destroy());
  zip.on('error', fail);
  zip.addBuffer(Buffer.from(personFile.textOf(person)), PERSON_FILE);
  for (const name of names) {
    zip.addReadStreamLazy(name, { compressionLevel: TEXT_FILE.test(name) ? 1 : 0 }, (give) => {
      if (archive.destroyed) return;
      reading = createReadStream(join(folder, name)).on('error', fail);
      give(null, reading);
    });
  }
  zip.end();
  return archive;
}

/** Unpacks into a new folder, testing every checksum. The zip library refuses names that would lead out of it. */
export async function unpackPerson(archivePath: string, folder: string, limitMb: number): Promise<Person> {
  const file = await InputFile.open(archivePath);
  try {
    const entries = isZip(file.head.toString('latin1', 0, 4)) ? await entriesOf(file) : undefined;
    if (!entries?.has(PERSON_FILE)) {
      throw new MyographError('BAD_FILE', 'This is not an exported person. Choose a file that Export has made.');
    }
    const unpackedMb = [...entries.values()].reduce((sum, { size }) => sum + size, 0) / BYTES_PER_MB;
    if (unpackedMb > UNPACKED_LIMITS * limitMb) {
      throw new MyographError(
        'LIMIT',
        `It unpacks to more than ${UNPACKED_LIMITS * limitMb} MB. Raise myographMaxUploadMb in Node-RED's settings.js.`,
      );
    }
    for (const [name, entry] of entries) if (!name.endsWith('/')) await receive(entry.chunks(), join(folder, name));
    const { id, name, addedAt, formerNames } = (await personFile.read(join(folder, PERSON_FILE))) as Person;
    return { id, name: checkedName(name), addedAt, formerNames };
  } catch (error) {
    if (error instanceof MyographError) throw error;
    throw new MyographError('BAD_FILE', `It cannot be unpacked (${messageOf(error)}). Export the person again.`);
  } finally {
    await file.close();
  }
}
