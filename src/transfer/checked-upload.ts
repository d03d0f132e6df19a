// What the check of an upload takes and gives.
import type { People } from '../people/people';
import type { Person } from '../people/person';

export interface Arrival {
  /** Where the file waits, alone in its folder and under its own name. */
  path: string;
  people: People;
  /** Whose it is to be. Absent for the common files. */
  owner?: Person;
  /** For a model: the file that it is to become, if not one of its own name. */
  destination?: string;
  limitMb: number;
}

export interface Findings {
  /** The name that the file or the person gets. */
  name: string;
  /** What it holds, in a sentence. */
  holds: string;
  /** What to ask before it is put in place. Absent if nothing is replaced. */
  question?: string;
  warnings: string[];
}

export interface CheckedUpload extends Findings {
  putInPlace(): Promise<void>;
}

export const counted = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? '' : 's'}`;
