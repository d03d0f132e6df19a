// The state of an unfinished training on disk, so that it can go on after a kill.
import { existsSync } from 'node:fs';
import { rm } from 'node:fs/promises';
import { messageOf } from '../base/errors';
import type { JsonObject } from '../base/json';
import { checkedManifest } from '../base/manifest';
import { readTensorFile, type TensorFormat, writeTensorFile } from '../base/tensor-file';
import type { Checkpoint } from '../models/model';

const CHECKPOINT_FORMAT: TensorFormat = {
  name: 'myograph-checkpoint',
  version: 1,
  noun: 'checkpoint',
  remedy: 'Training starts from the beginning.',
  code: 'BAD_FILE',
  maxBytes: 2 ** 32,
};
const manifestSchema = { type: 'object' };

/** A checkpoint only saves time, so its faults are warnings and training goes on. */
export class CheckpointFile {
  private writing?: Promise<void>;

  constructor(
    private readonly path: string,
    private readonly warn: (text: string) => void,
  ) {}

  async read(): Promise<Checkpoint | undefined> {
    if (!existsSync(this.path)) return undefined;
    return readTensorFile(this.path, CHECKPOINT_FORMAT, ({ manifest, tensors }) => ({
      state: checkedManifest<JsonObject>(manifestSchema, manifest),
      tensors,
    })).catch((error: unknown) => void this.warn(messageOf(error)));
  }

  /** Skipped while the one before is still being written. */
  write({ state, tensors }: Checkpoint): void {
    this.writing ??= writeTensorFile(this.path, CHECKPOINT_FORMAT, { manifest: state, tensors })
      .catch((error: unknown) => this.warn(messageOf(error)))
      .finally(() => {
        this.writing = undefined;
      });
  }

  async settle(): Promise<void> {
    await this.writing;
  }

  async remove(): Promise<void> {
    await this.settle();
    await rm(this.path, { force: true });
  }
}
