// A model file that is loaded once for all its users, and swapped without a pause when the file changes.
import { EventEmitter } from 'node:events';
import { MyographError } from '../base/errors';
import { stampOf } from '../base/file-stamp';
import { isCalibrating } from '../calibration/under-way';
import type { WithheldReason } from '../signal/prediction';
import type { End, Signal, Window } from '../signal/signal';
import { Classifier } from './classifier';

const WATCH_INTERVAL_MS = 1000;
/** Long enough for a device to reach its safe state, and for windows to hold nothing from before the switch. */
const SWITCH_HOLD_MS = 1000;
const GET_ONE = 'Train one, or send "restore" to the trainer.';

/**
 * Emits `loaded` after a swap, `switched` for another person, and `fault` when the file is unusable. A damaged file
 * leaves the model that is in use in use; a deleted one takes it out of use. Classifiers emit `signal`, with their id,
 * for a trainer that listens in order to adapt the model.
 */
export class LiveModel extends EventEmitter<{
  loaded: [];
  switched: [];
  fault: [unknown];
  signal: [Window | End, string];
}> {
  /** Set by a user with guards, so that they are made ready as the model loads. */
  guarded = false;
  private current?: Classifier;
  private stamp?: string;
  private fault?: unknown;
  private updating: Promise<void> = Promise.resolve();
  private watcher?: NodeJS.Timeout;
  private closed = false;
  private holds = 0;
  private switchedAtMs = -Infinity;

  constructor(private file: string) {
    super();
    this.setMaxListeners(0);
  }

  get path(): string {
    return this.file;
  }

  /** Follows this file from now on, also after `close`. The earlier file's model goes out of use at once. */
  redirect(path: string): void {
    const { current } = this;
    this.file = path;
    this.current = this.stamp = this.fault = undefined;
    this.closed = false;
    this.updating = this.updating.then(() => current?.close());
    if (this.listenerCount('loaded') > 0) this.watch();
    void this.refresh();
  }

  /** Redirects to another person's file, by way of the safe state. */
  switchTo(path: string): void {
    this.switchedAtMs = performance.now();
    this.redirect(path);
    this.emit('switched');
  }

  /** Why no device may act on what the model says of this signal, if there is a reason. */
  withheld(signal: Signal, electrodesMoved = false): WithheldReason | undefined {
    if (this.holds > 0 || isCalibrating(signal, this.file)) return 'calibrating';
    // The wearer goes through every gesture for adapting, and the old model would take many for others.
    if (electrodesMoved && this.listenerCount('signal') > 0) return 'moved';
    return performance.now() - this.switchedAtMs < SWITCH_HOLD_MS ? 'switching' : undefined;
  }

  /** Counts `work` as part of a calibration. */
  async withholdDuring(work: () => Promise<void>): Promise<void> {
    this.holds++;
    await work().finally(() => this.holds--);
  }

  /** Loads the file and follows it from now on. A model that only a trainer uses is never loaded. */
  watch(): void {
    if (this.watcher || this.closed) return;
    this.watcher = setTimeout(async () => {
      await this.refresh();
      this.watcher?.refresh();
    }, WATCH_INTERVAL_MS).unref();
    void this.refresh();
  }

  /** Resolves when the model in use is the one in the file, or the file has proved unusable. */
  refresh(): Promise<void> {
    this.updating = this.updating.then(() => this.update());
    return this.updating;
  }

  /** The model in use. A thread that has died is replaced first. */
  async classifier(): Promise<Classifier> {
    this.watch();
    if (!this.current?.alive) await this.refresh();
    if (this.current?.alive) return this.current;
    throw (
      this.fault ?? new MyographError('NO_MODEL', `There is no model at ${this.path}. Train one, or correct the path.`)
    );
  }

  async close(): Promise<void> {
    const { current } = this;
    this.closed = true;
    clearTimeout(this.watcher);
    this.current = this.watcher = undefined;
    await this.updating;
    await current?.close();
  }

  private async update(): Promise<void> {
    if (!this.watcher) return;
    if (this.current && !this.current.alive) this.current = this.stamp = undefined;
    const { file } = this;
    const superseded = (): boolean => this.closed || this.file !== file;
    const stamp = await stampOf(file);
    if (stamp === this.stamp || superseded()) return;
    this.stamp = stamp;
    this.fault = undefined;
    try {
      const opened = stamp === undefined ? undefined : await Classifier.open(file, this.guarded);
      if (superseded()) return await opened?.close();
      const replaced = this.current;
      this.current = opened;
      if (opened) this.emit('loaded');
      else if (replaced) this.fail(new MyographError('NO_MODEL', `The model ${file} has been deleted. ${GET_ONE}`));
      await replaced?.close();
    } catch (error) {
      if (!superseded()) this.fail(error);
    }
  }

  private fail(error: unknown): void {
    this.fault = error;
    this.emit('fault', error);
  }
}
