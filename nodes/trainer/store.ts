// All that a trainer keeps for one model file: what it has collected, its candidate, and what it last found.
import { existsSync } from 'node:fs';
import { rm } from 'node:fs/promises';
import { basename, join } from 'node:path';
import { stampOf } from '../../src/base/file-stamp';
import { inTurn } from '../../src/base/in-turn';
import { Collection } from '../../src/calibration/collection';
import { ModelRecord } from '../../src/calibration/model-record';
import { listOf, objectOf, StoredJson, TEXT } from '../../src/calibration/stored-json';
import type { CheckResult } from '../../src/calibration/verdict';
import { type Provenance, provenanceSchema, resultSchema } from '../../src/calibration/version';
import type { EpochRecord } from '../../src/models/model';
import type { NodeHost } from '../shared/host';
import { collectionDefaults } from '../shared/node-collection';
import type { VersionView } from '../shared/views';
import { bringAlong, inheritCollection } from './earlier-collection';

export interface Outcome {
  result?: CheckResult;
  report?: string;
  history?: EpochRecord[];
  warnings?: string[];
  /** What adapting found, if that made the model in use. */
  adapted?: { text: string; complete: boolean };
  /** Present while a model waits in `candidatePath` to be accepted. */
  candidate?: Provenance;
}

const outcomeFile = new StoredJson<Outcome>(
  'myograph-outcome',
  objectOf(
    {},
    {
      result: resultSchema,
      report: TEXT,
      history: listOf({ type: 'object' }),
      warnings: listOf(TEXT),
      adapted: objectOf({ text: TEXT, complete: { type: 'boolean' } }),
      candidate: provenanceSchema,
    },
  ),
  'Train again.',
);

export interface StoreOptions {
  /** Absent for a trainer that only evaluates. */
  modelPath?: string;
  earlier: 'replace' | 'add';
  onChange(): void;
}

export class TrainerStore {
  readonly collection: Collection;
  readonly record?: ModelRecord;
  readonly personId?: string;
  readonly candidatePath: string;
  readonly loaded: Promise<void>;
  outcome: Outcome = {};
  versions: VersionView[] = [];
  hasModel = false;
  private versionsStamp?: string;
  private readonly outcomePath: string;

  constructor(host: NodeHost, { modelPath, earlier, onChange }: StoreOptions) {
    const defaults = collectionDefaults(host);
    this.record = modelPath === undefined ? undefined : new ModelRecord(modelPath);
    const folder = this.record
      ? join(this.record.folder, 'trainers', basename(defaults.folder, '.collected'))
      : defaults.folder;
    this.candidatePath = join(folder, 'candidate.safetensors');
    this.outcomePath = join(folder, 'outcome.json');
    this.personId = host.people.current?.id;
    const brought = this.personId === undefined ? bringAlong(host, folder) : this.record && inheritCollection(folder);
    const prepared = brought?.catch(defaults.onFault);
    const alsoKept = async (): Promise<string[]> =>
      [...((await this.record?.versions()) ?? []), this.outcome.candidate].flatMap(
        (one) => one?.data?.calibrations ?? [],
      );
    this.loaded = inTurn(this.outcomePath, async () => {
      this.outcome = (await outcomeFile.read(this.outcomePath)) ?? {};
    }).catch(defaults.onFault);
    const ready = Promise.all([prepared, this.loaded]).then(() => undefined);
    this.collection = new Collection({ ...defaults, folder, earlier, alsoKept, onChange }, ready);
  }

  async setOutcome(outcome: Outcome): Promise<void> {
    this.outcome = outcome;
    await inTurn(this.outcomePath, async () => {
      await outcomeFile.write(this.outcomePath, outcome);
      if (!outcome.candidate) await rm(this.candidatePath, { force: true });
    });
  }

  /** Reads them again only if a file has changed, whoever changed it. */
  async updateVersions(): Promise<void> {
    const { record } = this;
    if (!record) return;
    const stamp = `${await stampOf(record.path)} ${await stampOf(record.listPath)}`;
    if (stamp === this.versionsStamp) return;
    const [versions, inUse] = await Promise.all([record.versions(), record.inUse()]).catch(() => []);
    this.versionsStamp = stamp;
    this.hasModel = existsSync(record.path);
    this.versions = (versions ?? [])
      .map(({ number, origin, date, people, kind, result, data, problems }) => ({
        ...{ number, origin, date, people, kind },
        inUse: number === inUse?.number,
        accuracy: result?.outputs ? undefined : result?.accuracy,
        r2: result?.r2 ?? undefined,
        windows: data?.windows,
        failed: problems.length > 0,
      }))
      .sort((a, b) => b.number - a.number);
  }
}
