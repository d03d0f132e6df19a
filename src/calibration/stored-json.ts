// The small JSON files of a record: versioned, checked when read, and replaced in one step.
import { readFile } from 'node:fs/promises';
import { writeAtomically } from '../base/atomic-file';
import { hasCode, MyographError, messageOf } from '../base/errors';
import { isRecord } from '../base/json';
import { checkedManifest } from '../base/manifest';

export const TEXT = { type: 'string' };
export const COUNT = { type: 'integer', minimum: 0 };
export const listOf = (items: object): object => ({ type: 'array', items });
export const objectOf = (required: Record<string, object>, optional: Record<string, object> = {}): object => ({
  type: 'object',
  required: Object.keys(required),
  properties: { ...required, ...optional },
});

const VERSION = 1;

export class StoredJson<Content extends object> {
  constructor(
    private readonly format: string,
    private readonly schema: object,
    private readonly remedy: string,
  ) {}

  /** Undefined if there is no such file. */
  async read(path: string): Promise<Content | undefined> {
    try {
      const stored: unknown = JSON.parse(await readFile(path, 'utf8'));
      const { format, version, ...content } = isRecord(stored) ? stored : ({} as Record<string, unknown>);
      if (format !== this.format) throw new Error(`it is not a ${this.format} file`);
      if (version === VERSION) return checkedManifest<Content>(this.schema, content);
      throw new MyographError('BAD_FILE', `${path} is from a later release. Upgrade @myograph/node-red.`);
    } catch (error) {
      if (hasCode(error, 'ENOENT') || hasCode(error, 'ENOTDIR')) return undefined;
      if (error instanceof MyographError) throw error;
      throw new MyographError('BAD_FILE', `Cannot use ${path}: ${messageOf(error)}. ${this.remedy}`);
    }
  }

  textOf(content: Content): string {
    return JSON.stringify({ format: this.format, version: VERSION, ...content });
  }

  write(path: string, content: Content): Promise<void> {
    return writeAtomically(path, [this.textOf(content)]);
  }
}
