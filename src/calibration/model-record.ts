// All that belongs to one model file lies in one folder beside it. This keeps the versions in that folder.
import { existsSync } from 'node:fs';
import { rm, stat } from 'node:fs/promises';
import { join } from 'node:path';
import { MyographError } from '../base/errors';
import { copyAtomically, sha256Of } from '../base/file-content';
import { MODEL_FILE, requireReplaceable } from '../base/file-kinds';
import { inTurn } from '../base/in-turn';
import { loadModel, previousPathOf } from '../models/model-file';
import { listOf, objectOf, StoredJson } from './stored-json';
import { type ModelVersion, type Provenance, versionSchema } from './version';

export const MAX_VERSIONS = 20;
export const RECORD_SUFFIX = '.record';

const list = new StoredJson<{ versions: ModelVersion[] }>(
  'myograph-versions',
  objectOf({ versions: listOf(versionSchema) }),
  'Move it away to begin a new list.',
);

export interface Change {
  version: ModelVersion;
  replaced?: ModelVersion;
}

const versionAt = async (path: string, versions: ModelVersion[]): Promise<ModelVersion | undefined> => {
  const found = versions.length > 0 ? await sha256Of(path).catch(() => undefined) : undefined;
  return versions.find(({ sha256 }) => sha256 === found);
};

export class ModelRecord {
  readonly folder: string;
  readonly listPath: string;

  constructor(readonly path: string) {
    this.folder = path + RECORD_SUFFIX;
    this.listPath = join(this.folder, 'versions.json');
  }

  /** The one that was in use last comes last. */
  async versions(): Promise<ModelVersion[]> {
    return (await list.read(this.listPath))?.versions ?? [];
  }

  /** Undefined while the file is missing, or is one that something else has put there. */
  async inUse(): Promise<ModelVersion | undefined> {
    return versionAt(this.path, await this.versions());
  }

  /** Makes a version of the model that something else has just written to the file, where versions are kept at all. */
  async noteWritten(provenance: Provenance): Promise<void> {
    if (existsSync(this.listPath)) await this.change((versions) => this.keep(this.path, versions, provenance));
  }

  /** Copies the model in the file `candidate` over the one in use. */
  putInUse(candidate: string, provenance: Provenance): Promise<Change> {
    return this.change((versions) => this.keep(candidate, versions, provenance));
  }

  /**
   * Without a number, swaps with the model that was last replaced, so that restoring twice changes nothing. If the
   * file has been deleted or damaged, it brings back the model that was in it.
   */
  restore(number?: number): Promise<Change> {
    return this.change(async (versions, { current, previous }) => {
      const wanted =
        number === undefined ? (current ? previous : versions.at(-1)) : versions.find((one) => one.number === number);
      if (wanted) return wanted;
      const numbers = versions.map((version) => version.number).sort((a, b) => a - b);
      throw new MyographError(
        'NO_MODEL',
        number === undefined
          ? `${this.path} has not replaced a model, so there is none to restore.`
          : `${this.path} has no version ${number}. It has ${numbers.join(', ') || 'none'}.`,
      );
    });
  }

  private fileOf({ number }: ModelVersion): string {
    return join(this.folder, 'versions', `${number}.safetensors`);
  }

  private change(
    choose: (
      versions: ModelVersion[],
      found: Partial<Record<'current' | 'previous', ModelVersion>>,
    ) => Promise<ModelVersion>,
  ): Promise<Change> {
    return inTurn(this.folder, async () => {
      await requireReplaceable(this.path, MODEL_FILE);
      const versions = await this.versions();
      const previous = await this.keepFound(previousPathOf(this.path), versions);
      const current = await this.keepFound(this.path, versions);
      const version = await choose(versions, { current, previous });
      const sha256 = await sha256Of(this.fileOf(version)).catch(() => undefined);
      if (sha256 !== version.sha256) {
        throw new MyographError('BAD_MODEL', `${this.fileOf(version)} is missing or damaged. Choose another version.`);
      }
      const replaced = current?.number === version.number ? undefined : current;
      const latest = replaced ? [replaced, version] : [version];
      const ordered = [...versions.filter(({ number }) => !latest.some((one) => one.number === number)), ...latest];
      const surplus = surplusOf(ordered);
      await list.write(this.listPath, { versions: ordered.filter((one) => !surplus.includes(one)) });
      await copyAtomically(this.fileOf(version), this.path, sha256, async () => {
        if (replaced) await copyAtomically(this.path, previousPathOf(this.path));
      });
      for (const old of surplus) await rm(this.fileOf(old), { force: true });
      return { version, replaced };
    });
  }

  /** A model from the command line, a copy or an earlier release becomes a version too, unless it is damaged. */
  private async keepFound(path: string, versions: ModelVersion[]): Promise<ModelVersion | undefined> {
    const known = await versionAt(path, versions);
    if (known && existsSync(this.fileOf(known))) return known;
    if (!(await loadModel(path).catch(() => undefined))) return undefined;
    const date = (await stat(path)).mtime.toISOString();
    return this.keep(path, versions, known ?? { origin: 'found', date, people: [], problems: [] });
  }

  private async keep(path: string, versions: ModelVersion[], provenance: Provenance): Promise<ModelVersion> {
    const { kind, gestures } = await loadModel(path);
    const sha256 = await sha256Of(path);
    const place = versions.findIndex((version) => version.sha256 === sha256);
    const number = place >= 0 ? versions[place].number : 1 + Math.max(0, ...versions.map((one) => one.number));
    const version = { ...provenance, number, kind, gestures, sha256 };
    await copyAtomically(path, this.fileOf(version), sha256);
    versions[place >= 0 ? place : versions.length] = version;
    return version;
  }
}

/** Those longest out of use go first, but never the last that passed its check, nor the one with the highest number. */
function surplusOf(versions: ModelVersion[]): ModelVersion[] {
  const good = versions.findLast(({ problems }) => problems.length === 0);
  const highest = Math.max(...versions.map(({ number }) => number));
  const spare = versions.filter((version) => version !== good && version.number !== highest);
  return spare.slice(0, Math.max(0, versions.length - MAX_VERSIONS));
}
