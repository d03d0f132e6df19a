// Checks an exported person, and puts their folder in place in one step.
import { existsSync } from 'node:fs';
import { mkdir, rename } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { renameWithRetries } from '../base/atomic-file';
import { MyographError } from '../base/errors';
import { MAX_NAME_LENGTH, PERSON_FILE, type Person, personFile, renamed, sameName } from '../people/person';
import { type PersonRecord, readRecord } from '../people/person-record';
import { type Arrival, type CheckedUpload, counted } from './checked-upload';
import { unpackPerson } from './person-archive';

function contentsOf({ versions, results }: PersonRecord): string {
  const dates = [...versions, ...results].map(({ date }) => date.slice(0, 10)).sort();
  const counts = `${counted(versions.length, 'model version')} and ${counted(results.length, 'test result')}`;
  return dates.length > 0 ? `${counts}, the last of ${dates.at(-1)}` : counts;
}

function freeName(wanted: string, others: Person[]): string {
  let name = wanted;
  for (let number = 2; others.some((other) => sameName(other.name, name)); number++) {
    name = `${wanted.slice(0, MAX_NAME_LENGTH - 6)} (${number})`;
  }
  return name;
}

export async function checkPerson({ path, people, limitMb }: Arrival): Promise<CheckedUpload> {
  const unpacked = `${path}.unpacked`;
  const exported = await unpackPerson(path, unpacked, limitMb);
  people.requireNotChosen(exported);
  const here = await people.list();
  const others = here.filter(({ id }) => id !== exported.id);
  const person = renamed(exported, freeName(exported.name, others));
  await personFile.write(join(unpacked, PERSON_FILE), person);
  const record = await readRecord(person, unpacked);
  const earlier = others.length < here.length ? await people.record(person.id) : undefined;
  const clash = `Another person here is called "${exported.name}". Import this one as "${person.name}"?`;
  const question = earlier
    ? `This gateway already has "${earlier.person.name}", with ${contentsOf(earlier)}. Replace all of it? Whatever the export lacks is lost.`
    : person.name === exported.name
      ? undefined
      : clash;

  async function putInPlace(): Promise<void> {
    const folder = people.folderOf(person).root;
    people.requireNotChosen(person);
    await people.requireFreeName(person);
    const now = existsSync(folder) ? await people.record(person.id) : undefined;
    if (JSON.stringify(now) !== JSON.stringify(earlier)) {
      throw new MyographError('BUSY', `The record of "${person.name}" has changed since the check. Import it again.`);
    }
    await mkdir(dirname(folder), { recursive: true });
    // It goes when the upload's folder is cleared.
    const replaced = `${path}.replaced`;
    if (earlier) await renameWithRetries(folder, replaced);
    await renameWithRetries(unpacked, folder).catch(async (error: unknown) => {
      if (earlier) await rename(replaced, folder);
      throw error;
    });
  }
  return { name: person.name, holds: `It has ${contentsOf(record)}.`, question, warnings: record.problems, putInPlace };
}
