// Remembers through a restart who is chosen.
import { readFileSync } from 'node:fs';
import { rm } from 'node:fs/promises';
import { hasCode } from '../base/errors';
import { isPersonId, type Person, personFile } from './person';

/** Stands in when the file is damaged. They have no model, so that nobody else's drives a device. */
const UNKNOWN: Person = { id: '000000000000', name: 'Unknown person' };

/** Synchronous, because nodes must know before they open their first file. */
export function readChoice(path: string): Person | undefined {
  try {
    const { id, name, addedAt, formerNames } = JSON.parse(readFileSync(path, 'utf8'));
    if (!isPersonId(id) || typeof name !== 'string') return UNKNOWN;
    return { id, name, addedAt, ...(Array.isArray(formerNames) && { formerNames }) };
  } catch (error) {
    return hasCode(error, 'ENOENT') || hasCode(error, 'ENOTDIR') ? undefined : UNKNOWN;
  }
}

export function writeChoice(path: string, person: Person | undefined): Promise<void> {
  return person ? personFile.write(path, person) : rm(path, { force: true });
}
