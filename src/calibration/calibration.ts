// A calibration on disk: a folder, named by its id, with a list of its takes and a file for each.
import { existsSync } from 'node:fs';
import { readdir, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { copyAtomically } from '../base/file-content';
import { inTurn } from '../base/in-turn';
import { COUNT, listOf, objectOf, StoredJson, TEXT } from './stored-json';

export interface ListedTake {
  /** Counts the takes in the order of making, from 1, and names the file. */
  number: number;
  gesture: string;
  repetition: number;
  raw: boolean;
}

export interface Calibration {
  id: string;
  /** The id of the node that prompted it. */
  cue: string;
  startedAt: string;
  subject?: string;
  sampleRate?: number;
  state: 'open' | 'done' | 'stopped';
  /** What the protocol asks for, in order. */
  prompts: { gesture: string; repetition: number }[];
  /** One for each of the first so many prompts. A take that was redone is not listed. */
  takes: ListedTake[];
  /** The highest number that a take has had. */
  takesMade: number;
}

const ID = /^\d{4}-[\w-]{1,60}$/;
/** Ids arrive in messages and become names of folders. */
export const isCalibrationId = (id: unknown): id is string => typeof id === 'string' && ID.test(id);

const prompt = { gesture: TEXT, repetition: COUNT };
const list = new StoredJson<Calibration>(
  'myograph-calibration',
  objectOf(
    {
      id: { ...TEXT, pattern: ID.source },
      cue: TEXT,
      startedAt: TEXT,
      state: { enum: ['open', 'done', 'stopped'] },
      prompts: listOf(objectOf(prompt)),
      takes: listOf(objectOf({ ...prompt, number: COUNT, raw: { type: 'boolean' } })),
      takesMade: COUNT,
    },
    { subject: TEXT, sampleRate: { type: 'number' } },
  ),
  'Calibrate again.',
);

/** A folder of calibrations. */
export class CalibrationFolder {
  constructor(readonly path: string) {}

  folderOf(id: string): string {
    return join(this.path, id);
  }

  takePath(id: string, number: number): string {
    return join(this.path, id, `${number}.take`);
  }

  has(id: string): boolean {
    return existsSync(this.folderOf(id));
  }

  async ids(): Promise<string[]> {
    return (await readdir(this.path).catch(() => [])).filter(isCalibrationId);
  }

  read(id: string): Promise<Calibration | undefined> {
    return inTurn(this.folderOf(id), () => list.read(this.listPath(id)));
  }

  /** `first` saves the take that the list is about to name. If it fails, the list stays as it was. */
  write(calibration: Calibration, first?: () => Promise<void>): Promise<void> {
    return inTurn(this.folderOf(calibration.id), async () => {
      await first?.();
      await list.write(this.listPath(calibration.id), calibration);
    });
  }

  /** Brings this folder's copy of a calibration up to date with `from`, if that still has it. */
  async update(id: string, from: CalibrationFolder): Promise<Calibration | undefined> {
    const [latest, own] = await Promise.all([from.read(id), this.read(id)]);
    if (!latest || JSON.stringify(latest) === JSON.stringify(own)) return own;
    await this.write(latest, async () => {
      for (const { number } of latest.takes) {
        const path = this.takePath(id, number);
        if (!existsSync(path)) await copyAtomically(from.takePath(id, number), path);
      }
    });
    const redone = (own?.takes ?? []).filter((take) => !latest.takes.some(({ number }) => number === take.number));
    for (const { number } of redone) await rm(this.takePath(id, number), { force: true });
    return latest;
  }

  remove(id: string): Promise<void> {
    return inTurn(this.folderOf(id), () => rm(this.folderOf(id), { recursive: true, force: true }));
  }

  private listPath(id: string): string {
    return join(this.path, id, 'calibration.json');
  }
}
