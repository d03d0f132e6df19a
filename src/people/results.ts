// The results of a person's tests of control, one file each in their folder.
import { randomBytes } from 'node:crypto';
import { readdir } from 'node:fs/promises';
import { join } from 'node:path';
import { objectOf, StoredJson, TEXT } from '../calibration/stored-json';

export interface TestResult {
  /** Such as "motion" or "target". */
  test: string;
  /** ISO 8601. */
  date: string;
  /** Each can be charted over the visits. Null where there is nothing to average. */
  figures: Record<string, number | null>;
  /** Any JSON, such as the settings and the trials. */
  details?: object;
}

export const RESULTS_FOLDER = 'results';
const SUFFIX = '.result.json';

const resultFile = new StoredJson<TestResult>(
  'myograph-result',
  objectOf(
    { test: TEXT, date: TEXT, figures: { type: 'object', additionalProperties: { type: ['number', 'null'] } } },
    { details: { type: 'object' } },
  ),
  'Move it away.',
);

export function saveResult(personFolder: string, { test, date, figures, details }: TestResult): Promise<void> {
  const name = `${date.replace(/[^\dTZ]/g, '-')}-${randomBytes(3).toString('hex')}${SUFFIX}`;
  return resultFile.write(join(personFolder, RESULTS_FOLDER, name), { test, date, figures, details });
}

/** Oldest first. A damaged file costs only its own result. */
export async function readResults(personFolder: string, onFault: (error: unknown) => void): Promise<TestResult[]> {
  const folder = join(personFolder, RESULTS_FOLDER);
  const results: TestResult[] = [];
  for (const name of await readdir(folder).catch(() => [])) {
    const result = name.endsWith(SUFFIX) && (await resultFile.read(join(folder, name)).catch(onFault));
    if (result) results.push(result);
  }
  return results.sort((a, b) => Date.parse(a.date) - Date.parse(b.date));
}
