// Who a person is. Their name is only ever text; the random id names their folder.
import { randomBytes } from 'node:crypto';
import { MyographError } from '../base/errors';
import { listOf, objectOf, StoredJson, TEXT } from '../calibration/stored-json';

export interface Person {
  id: string;
  name: string;
  /** ISO 8601. Absent if the person's file is lost. */
  addedAt?: string;
  /** Their earlier recordings and models carry these. */
  formerNames?: string[];
}

export const PEOPLE_FOLDER = 'people';
export const PERSON_FILE = 'person.json';
export const MAX_NAME_LENGTH = 60;

const ID = /^[0-9a-f]{12}$/;
export const isPersonId = (id: unknown): id is string => typeof id === 'string' && ID.test(id);
/** Matches the start of a name in the data folder. Other things in a folder "people" are the user's own. */
export const IN_PERSONS_FOLDER: RegExp = new RegExp(`^${PEOPLE_FOLDER}/[0-9a-f]{12}(/|$)`);
export const newPersonId = (): string => randomBytes(6).toString('hex');

export const personFile = new StoredJson<Person>(
  'myograph-person',
  objectOf({ id: { ...TEXT, pattern: ID.source }, name: TEXT }, { addedAt: TEXT, formerNames: listOf(TEXT) }),
  'Export the person again.',
);

/** Line breaks, and the invisible characters that would let two names look alike. */
const UNPRINTABLE = /[\p{Cc}\p{Cs}\u200b\u2028-\u202e\u2066-\u2069\ufeff]/u;

export function checkedName(given: unknown): string {
  const name = typeof given === 'string' ? given.normalize().trim().replace(/ +/g, ' ') : '';
  if (name !== '' && name.length <= MAX_NAME_LENGTH && !UNPRINTABLE.test(name)) return name;
  throw new MyographError(
    'BAD_INPUT',
    `A person needs a name of 1 to ${MAX_NAME_LENGTH} characters on one line. A code such as P01 is best.`,
  );
}

export function renamed(person: Person, name: string): Person {
  if (name === person.name) return person;
  const formerNames = [...(person.formerNames ?? []), person.name].filter((former) => former !== name);
  return { ...person, name, formerNames };
}

export const sameName = (a: string, b: string): boolean => a.toLowerCase() === b.toLowerCase();
