// The windows that a node has collected, in runs, kept in a file across redeploys and restarts.
import { existsSync } from 'node:fs';
import { rm } from 'node:fs/promises';
import type { Notice } from '../signal/notice';
import type { Window } from '../signal/signal';
import type { Dataset } from './dataset';
import { DatasetBuilder } from './dataset-builder';
import { loadDataset, saveDataset } from './dataset-file';

/** Calls take effect in the order in which they were made, once the file has been read. */
export class Collection {
  private builder = new DatasetBuilder();
  private readonly loaded: Promise<void>;
  private saving: Promise<void> = Promise.resolve();
  private inRun = false;
  private unsaved = false;

  constructor(
    private readonly path: string,
    private readonly newRun: 'replace' | 'add',
    private readonly onFault: (error: unknown) => void,
  ) {
    this.loaded = this.load().catch(onFault);
  }

  get size(): number {
    return this.builder.size;
  }

  counts(): { gesture: string; windows: number }[] {
    return this.builder.counts();
  }

  async ready(): Promise<void> {
    await this.loaded;
  }

  /** Keeps a window if it has a label. The first after an end starts a new run. */
  async add(window: Window): Promise<void> {
    await this.loaded;
    if (window.label === undefined) return;
    if (!this.inRun && this.newRun === 'replace') this.builder = new DatasetBuilder();
    if (!this.inRun) this.builder.seal();
    this.inRun = true;
    this.builder.add(window);
    this.unsaved = true;
  }

  async applyNotice(notice: Notice): Promise<void> {
    await this.loaded;
    if (notice.event === 'restart') this.inRun = false;
    if (notice.event === 'discard' && this.inRun) {
      this.builder.discard(notice);
      this.unsaved = true;
    }
  }

  /** Resolves with whether the run brought any windows. */
  async endRun(): Promise<boolean> {
    await this.loaded;
    const { inRun } = this;
    this.inRun = false;
    return inRun;
  }

  async dataset(): Promise<Dataset> {
    await this.loaded;
    return this.builder.build();
  }

  async clear(): Promise<void> {
    await this.loaded;
    this.builder = new DatasetBuilder();
    this.unsaved = true;
    await this.save();
  }

  /** A fault is reported, not thrown: the windows are still in memory. */
  async save(): Promise<void> {
    await this.loaded;
    if (this.unsaved) {
      this.unsaved = false;
      const data = this.size > 0 ? this.builder.build() : undefined;
      this.saving = this.saving
        .then(() => (data ? saveDataset(this.path, data) : rm(this.path, { force: true })))
        .catch((error: unknown) => {
          this.unsaved = true;
          this.onFault(error);
        });
    }
    await this.saving;
  }

  private async load(): Promise<void> {
    if (existsSync(this.path)) this.builder = DatasetBuilder.continuing(await loadDataset(this.path));
  }
}
