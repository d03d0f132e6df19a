// Keeps the record of a cue's calibration as it is made. After a deploy or a restart, the cue goes on from it.
import { randomBytes } from 'node:crypto';
import { EventEmitter } from 'node:events';
import { mkdirSync, statSync } from 'node:fs';
import { MyographError, messageOf } from '../base/errors';
import type { Block } from '../signal/signal';
import type { Calibration, CalibrationFolder } from './calibration';
import { Take } from './take';

/** Tells whoever collects calibrations that one has changed. Reading it then waits for the change to be on disk. */
export const calibrationNews = new EventEmitter<{ changed: [id: string] }>().setMaxListeners(0);

const isFile = (path: string): boolean => statSync(path, { throwIfNoEntry: false })?.isFile() ?? false;

export class TakeRecorder {
  /** Replaced, never changed. */
  calibration?: Calibration;
  private take = new Take();
  private saving: Promise<void> = Promise.resolve();

  constructor(
    private readonly folder: CalibrationFolder,
    private readonly cue: string,
    private readonly prompts: Calibration['prompts'],
    private readonly onFault: (error: unknown) => void,
  ) {}

  /** Takes up the cue's latest calibration, as it is on disk, unless the protocol has changed since. */
  async load(subject?: string): Promise<void> {
    const [latest] = await this.own();
    this.calibration = latest;
    this.take = new Take();
    const samePerson = subject === undefined || subject === (latest?.subject ?? subject);
    if (samePerson && JSON.stringify(latest?.prompts) === JSON.stringify(this.prompts)) return;
    if (latest?.state === 'open') this.stop();
    this.calibration = undefined;
  }

  start(): void {
    // Later than the one before even if the clock has been set back, as the order of calibrations rests on it.
    const earliest = Date.parse(this.calibration?.startedAt ?? '') + 1 || 0;
    const startedAt = new Date(Math.max(Date.now(), earliest)).toISOString();
    const id = `${startedAt.slice(0, 19).replaceAll(':', '-')}Z-${randomBytes(3).toString('hex')}`;
    try {
      // At once, as a trainer tells by it that the takes will be on this machine.
      mkdirSync(this.folder.folderOf(id), { recursive: true });
    } catch (error) {
      throw new MyographError('BAD_FILE', `Cannot save a calibration: ${messageOf(error)}. Check the data folder.`);
    }
    if (this.calibration?.state === 'open') this.stop();
    this.take = new Take();
    this.save({ id, cue: this.cue, startedAt, state: 'open', prompts: this.prompts, takes: [], takesMade: 0 });
    this.saving = this.saving.then(() => this.removeOld()).catch(this.onFault);
  }

  hear(block: Block): void {
    this.take.add(block);
  }

  finishTake(): void {
    const { calibration, take } = this;
    if (!calibration) return;
    this.take = new Take();
    const number = calibration.takesMade + 1;
    const takes = [...calibration.takes, { number, ...this.prompts[calibration.takes.length], raw: take.isRaw }];
    const state = takes.length === this.prompts.length ? 'done' : 'open';
    this.save({ ...calibration, ...take.signal, state, takes, takesMade: number }, take);
  }

  redo(repetition: number): void {
    this.take = new Take();
    if (!this.calibration) return;
    const takes = this.calibration.takes.filter((take) => take.repetition < repetition);
    this.save({ ...this.calibration, state: 'open', takes });
  }

  stop(): void {
    this.take = new Take();
    if (this.calibration) this.save({ ...this.calibration, state: 'stopped' });
  }

  saved(): Promise<void> {
    return this.saving;
  }

  private save(calibration: Calibration, newest?: Take): void {
    const { id, takes, takesMade } = calibration;
    this.calibration = calibration;
    const written = this.folder.write(calibration, async () => {
      // No list may name a take that an earlier write lost.
      const earlier = newest ? takes.slice(0, -1) : takes;
      if (!earlier.every(({ number }) => isFile(this.folder.takePath(id, number)))) {
        throw new MyographError('BAD_FILE', `A take is missing from ${this.folder.folderOf(id)}. Calibrate again.`);
      }
      await newest?.save(this.folder.takePath(id, takesMade));
    });
    this.saving = Promise.all([this.saving, written.catch(this.onFault)]).then(() => undefined);
    calibrationNews.emit('changed', id);
  }

  /** Newest first. */
  private async own(): Promise<Calibration[]> {
    const all = await Promise.all((await this.folder.ids()).map((id) => this.folder.read(id).catch(() => undefined)));
    return all
      .flatMap((calibration) => (calibration?.cue === this.cue ? [calibration] : []))
      .sort((a, b) => Date.parse(b.startedAt) - Date.parse(a.startedAt));
  }

  /** Trainers keep their own copies. The calibration before this one stays, as they may still be making theirs. */
  private async removeOld(): Promise<void> {
    const [, ...earlier] = await this.own();
    const kept = earlier.find(({ takes }) => takes.length > 0);
    for (const { id } of earlier) if (id !== kept?.id) await this.folder.remove(id);
  }
}
