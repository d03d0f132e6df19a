// The people of one data folder, and which of them is wearing the electrodes.
import { createHash } from 'node:crypto';
import { existsSync } from 'node:fs';
import { readdir, rm } from 'node:fs/promises';
import { basename, join } from 'node:path';
import { naturalOrder } from '../base/arrays';
import { DataFolder } from '../base/data-folder';
import { MyographError } from '../base/errors';
import { inTurn } from '../base/in-turn';
import { readChoice, writeChoice } from './choice-file';
import {
  checkedName,
  IN_PERSONS_FOLDER,
  isPersonId,
  newPersonId,
  PEOPLE_FOLDER,
  PERSON_FILE,
  type Person,
  personFile,
  renamed,
  sameName,
} from './person';
import { type PersonRecord, readRecord } from './person-record';
import { saveResult, type TestResult } from './results';

/** Whatever keeps something of the chosen person. */
export interface Follower {
  /** A sentence that says why the person may not change just now, and what to do. */
  objection?(): string | undefined;
  /** Called as the person changes. It resolves when nothing more will be written for the one before. */
  switched?(): void | Promise<void>;
}

export class People {
  private chosen?: Person;
  private readonly followers = new Set<Follower>();
  private readonly root: string;
  private readonly choicePath: string;

  constructor(readonly common: DataFolder) {
    this.root = common.resolve(PEOPLE_FOLDER);
    this.choicePath = common.resolve('state/chosen-person.json');
    this.chosen = readChoice(this.choicePath);
  }

  /** Undefined while nobody is chosen. */
  get current(): Person | undefined {
    return this.chosen;
  }

  /** Where whatever is made from the wearer's signal belongs: the data folder itself while nobody is chosen. */
  get folder(): DataFolder {
    return this.chosen ? this.folderOf(this.chosen) : this.common;
  }

  folderOf({ id }: Person): DataFolder {
    return new DataFolder(join(this.root, id));
  }

  /** A person's counterpart of a path in the data folder. Undefined for a path outside it. */
  counterpartOf(path: string, person: Person | undefined): string | undefined {
    const name = this.common.nameOf(path);
    if (name === undefined) return undefined;
    return person ? this.folderOf(person).resolve(name.replace(IN_PERSONS_FOLDER, '')) : path;
  }

  /** No two people share a model file, wherever the flow puts it. */
  modelPathFor(path: string, person: Person | undefined): string {
    if (!person) return path;
    const place = createHash('sha256').update(path).digest('hex').slice(0, 6);
    return this.counterpartOf(path, person) ?? this.folderOf(person).resolve(`models/${place}-${basename(path)}`);
  }

  /** For reading: the chosen person's file of this name if they have one, or else the one that is named. */
  ownOrNamed(path: string): string {
    const own = this.isPersonal(path) ? undefined : this.counterpartOf(path, this.chosen);
    return own !== undefined && existsSync(own) ? own : path;
  }

  isPersonal(path: string): boolean {
    return IN_PERSONS_FOLDER.test(this.common.nameOf(path) ?? '');
  }

  /** Returns a function that ends the following. */
  follow(follower: Follower): () => void {
    this.followers.add(follower);
    return () => void this.followers.delete(follower);
  }

  /** By name. Someone whose file is damaged is listed under their id, so that they can still be exported or deleted. */
  async list(): Promise<Person[]> {
    const ids = (await readdir(this.root).catch(() => [])).filter(isPersonId);
    const people = await Promise.all(
      ids.map(async (id) => {
        const stored = await personFile.read(join(this.root, id, PERSON_FILE)).catch(() => undefined);
        return { name: id, ...stored, id };
      }),
    );
    return people.sort((a, b) => naturalOrder(a.name, b.name));
  }

  async find(id: unknown): Promise<Person> {
    const found = (await this.list()).find((person) => person.id === id);
    if (!found)
      throw new MyographError('BAD_INPUT', 'There is no such person on this gateway. Choose one from the list.');
    return found;
  }

  /** Does not choose them. */
  add(name: unknown): Promise<Person> {
    return this.inTurn(async () => {
      const person = { id: newPersonId(), name: checkedName(name), addedAt: new Date().toISOString() };
      await this.requireFreeName(person);
      await personFile.write(this.folderOf(person).resolve(PERSON_FILE), person);
      return person;
    });
  }

  /** Null chooses nobody. */
  choose(id: unknown): Promise<Person | undefined> {
    return this.inTurn(async () => {
      const person = id === null ? undefined : await this.find(id);
      if (person?.id !== this.chosen?.id) await this.switchTo(person);
      return person;
    });
  }

  /** For the chosen person it counts as a switch, since nodes write their name into the signal. */
  rename(id: unknown, name: unknown): Promise<Person> {
    return this.inTurn(async () => {
      const person = renamed(await this.find(id), checkedName(name));
      await this.requireFreeName(person);
      if (person.id === this.chosen?.id) await this.switchTo(person);
      await personFile.write(this.folderOf(person).resolve(PERSON_FILE), person);
      return person;
    });
  }

  /** Deletes all that the gateway has of them. */
  remove(id: unknown): Promise<void> {
    return this.inTurn(async () => {
      const person = await this.find(id);
      this.requireNotChosen(person);
      await rm(this.folderOf(person).root, { recursive: true, force: true, maxRetries: 3 });
    });
  }

  /** `person` is who was chosen when the test began. */
  addResult(person: Person, result: TestResult): Promise<void> {
    return this.inTurn(async () => saveResult(this.folderOf(await this.find(person.id)).root, result));
  }

  async record(id: unknown): Promise<PersonRecord> {
    const person = await this.find(id);
    return readRecord(person, this.folderOf(person).root);
  }

  /** No person is added, chosen or deleted while `work` runs. */
  inTurn<Result>(work: () => Promise<Result>): Promise<Result> {
    return inTurn(this.root, work);
  }

  async requireFreeName({ id, name }: Person): Promise<void> {
    if (!(await this.list()).some((other) => other.id !== id && sameName(other.name, name))) return;
    throw new MyographError('BAD_INPUT', `There is already a person called "${name}". Use another name.`);
  }

  /** Otherwise a model that is not theirs would take over without anyone having asked for it. */
  requireNotChosen({ id, name }: Person): void {
    if (id !== this.chosen?.id) return;
    throw new MyographError('BUSY', `"${name}" is wearing the electrodes. Choose someone else, or nobody, first.`);
  }

  private async switchTo(person: Person | undefined): Promise<void> {
    this.requireNoObjection();
    await writeChoice(this.choicePath, person);
    try {
      // Work may have begun while the file was being written.
      this.requireNoObjection();
    } catch (error) {
      await writeChoice(this.choicePath, this.chosen);
      throw error;
    }
    this.chosen = person;
    await Promise.allSettled([...this.followers].map(async (follower) => follower.switched?.()));
  }

  private requireNoObjection(): void {
    for (const follower of this.followers) {
      const objection = follower.objection?.();
      if (objection) throw new MyographError('BUSY', `The person cannot be changed now. ${objection}`);
    }
  }
}
