// What is known of a model beside its weights.
import type { Dataset } from '../datasets/dataset';
import { COUNT, listOf, objectOf, TEXT } from './stored-json';
import type { CheckResult } from './verdict';

export interface Provenance {
  /** Such as "trained" or "fine-tuned"; "found" for a file that something else had put there. */
  origin: string;
  /** ISO 8601. */
  date: string;
  /** The subjects of its training signal. */
  people: string[];
  /** The node that made it. */
  trainer?: { id: string; name: string };
  data?: { windows: number; calibrations: string[] };
  result?: CheckResult;
  /** Why it failed its check. */
  problems: string[];
}

export interface ModelVersion extends Provenance {
  /** Counts from 1, and is never given twice. */
  number: number;
  kind: string;
  gestures: string[];
  /** Of the file. */
  sha256: string;
}

const NUMBER = { type: 'number' };

const FIGURE = { type: ['number', 'null'] };
const regressionFigures = { r2: FIGURE, nrmse: FIGURE };

export const resultSchema = objectOf(
  {
    testedOn: TEXT,
    accuracy: NUMBER,
    macroF1: NUMBER,
    gestures: listOf(TEXT),
    confusion: listOf(listOf(NUMBER)),
    warnings: listOf(TEXT),
  },
  { ...regressionFigures, outputs: listOf(objectOf({ name: TEXT, ...regressionFigures })) },
);

export const provenanceSchema = objectOf(
  { origin: TEXT, date: TEXT, people: listOf(TEXT), problems: listOf(TEXT) },
  {
    trainer: objectOf({ id: TEXT, name: TEXT }),
    data: objectOf({ windows: COUNT, calibrations: listOf(TEXT) }),
    result: resultSchema,
  },
);

export const versionSchema = {
  allOf: [provenanceSchema, objectOf({ number: COUNT, kind: TEXT, gestures: listOf(TEXT), sha256: TEXT })],
};

export const peopleIn = ({ subjects, subjectNames }: Dataset): string[] =>
  [...new Set(subjects)].map((subject) => subjectNames[subject]);

/** Says whose model has given way, if it was another person's or another trainer's. `formerNames` are the wearer's. */
export function replacementWarning(
  replaced: ModelVersion,
  { people, trainer }: Provenance,
  formerNames: string[] = [],
): string | undefined {
  const kept = `It is kept as version ${replaced.number}, and "restore" brings it back.`;
  if (replaced.people.some((person) => ![...people, ...formerNames].includes(person))) {
    return `This model of subject ${people.join(', ')} has replaced that of subject ${replaced.people.join(', ')}. ${kept} To give each person a model of their own, add them on the People tab of the sidebar.`;
  }
  if (replaced.trainer && replaced.trainer.id !== trainer?.id) {
    return `This model has replaced one that another trainer, "${replaced.trainer.name}", saved to the same file. ${kept} Give each trainer a model file of its own.`;
  }
  return undefined;
}
