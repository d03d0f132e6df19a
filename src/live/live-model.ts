// A model file that is loaded once for all its users, and swapped without a pause when the file changes.
import { EventEmitter } from 'node:events';
import { stat } from 'node:fs/promises';
import { MyographError } from '../base/errors';
import { Classifier } from './classifier';

const WATCH_INTERVAL_MS = 1000;

async function stampOf(path: string): Promise<string | undefined> {
  const status = await stat(path).catch(() => undefined);
  return status && `${status.ino}/${status.size}/${status.mtimeMs}`;
}

/** Emits `loaded` after a swap, and `fault` when the file is unusable; any model in use then stays in use. */
export class LiveModel extends EventEmitter<{ loaded: []; fault: [unknown] }> {
  private current?: Classifier;
  private stamp?: string;
  private fault?: unknown;
  private updating: Promise<void> = Promise.resolve();
  private watcher?: NodeJS.Timeout;
  private closed = false;

  constructor(readonly path: string) {
    super();
    this.setMaxListeners(0);
  }

  /** Loads the file and follows it from now on. A model that only a trainer uses is never loaded. */
  watch(): void {
    if (this.watcher || this.closed) return;
    this.watcher = setTimeout(async () => {
      await this.refresh();
      if (!this.closed) this.watcher?.refresh();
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
    this.closed = true;
    clearTimeout(this.watcher);
    await this.updating;
    await this.current?.close();
  }

  private async update(): Promise<void> {
    if (!this.watcher || this.closed) return;
    if (this.current && !this.current.alive) this.current = this.stamp = undefined;
    const stamp = await stampOf(this.path);
    if (stamp === this.stamp) return;
    this.stamp = stamp;
    this.fault = undefined;
    if (stamp === undefined) return;
    try {
      const replaced = this.current;
      this.current = await Classifier.open(this.path);
      this.emit('loaded');
      await replaced?.close();
    } catch (error) {
      this.fault = error;
      this.emit('fault', error);
    }
  }
}
