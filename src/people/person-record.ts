// What a person's folder holds, in the form that the sidebar and the wearer's screen show.
import { join } from 'node:path';
import { messageOf } from '../base/errors';
import { filesUnder } from '../base/files-under';
import { ModelRecord, RECORD_SUFFIX } from '../calibration/model-record';
import type { Person } from './person';
import { readResults, type TestResult } from './results';

export interface RecordedVersion {
  /** The model file, as a name in the person's folder. */
  model: string;
  number: number;
  /** Such as "trained" or "adapted". */
  origin: string;
  date: string;
  /** From 0 to 1, where the model was checked. */
  accuracy?: number;
  /** In its place, for a regression model. */
  r2?: number;
  inUse: boolean;
}

export interface PersonRecord {
  person: Person;
  /** Both are oldest first. */
  versions: RecordedVersion[];
  results: TestResult[];
  /** Files that could not be read. */
  problems: string[];
}

const VERSION_LIST = `${RECORD_SUFFIX}/versions.json`;

async function versionsOf(folder: string, model: string): Promise<RecordedVersion[]> {
  const record = new ModelRecord(join(folder, model));
  const [versions, inUse] = await Promise.all([record.versions(), record.inUse()]);
  return versions.map(({ number, origin, date, result }) => ({
    ...{ model, number, origin, date },
    accuracy: result?.outputs ? undefined : result?.accuracy,
    r2: result?.r2 ?? undefined,
    inUse: number === inUse?.number,
  }));
}

export async function readRecord(person: Person, folder: string): Promise<PersonRecord> {
  const problems: string[] = [];
  const note = (error: unknown): undefined => void problems.push(messageOf(error));
  const versions: RecordedVersion[] = [];
  for await (const name of filesUnder(folder, (inner) => !inner.endsWith(`${RECORD_SUFFIX}/trainers`))) {
    if (!name.endsWith(VERSION_LIST)) continue;
    versions.push(...((await versionsOf(folder, name.slice(0, -VERSION_LIST.length)).catch(note)) ?? []));
  }
  versions.sort((a, b) => Date.parse(a.date) - Date.parse(b.date));
  return { person, versions, results: await readResults(folder, note), problems };
}
