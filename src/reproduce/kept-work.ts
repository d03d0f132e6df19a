// Finished work on disk, named by a hash of all that decides it, so that a killed run repeats nothing and mixes nothing.
import { createHash } from 'node:crypto';
import { existsSync } from 'node:fs';
import { mkdir, readdir } from 'node:fs/promises';
import { join } from 'node:path';
import { MyographError, messageOf } from '../base/errors';
import { readTensorFile, type StoredTensor, type TensorFormat, writeTensorFile } from '../base/tensor-file';

const KEPT_FORMAT: TensorFormat = {
  name: 'myograph-kept-work',
  version: 1,
  noun: 'kept result',
  remedy: 'It is worked out again.',
  code: 'BAD_FILE',
  maxBytes: 2 ** 32,
};

const TENSOR = '\0tensor';

export const keyOf = (...parts: unknown[]): string =>
  createHash('sha256').update(JSON.stringify(parts)).digest('hex').slice(0, 20);

export class KeptWork {
  private constructor(
    readonly folder: string,
    private readonly warn: (text: string) => void,
  ) {}

  static async open(folder: string, warn: (text: string) => void): Promise<KeptWork> {
    await mkdir(folder, { recursive: true }).catch((error: unknown) => {
      throw new MyographError(
        'BAD_FILE',
        `Cannot keep folds in ${folder}: ${messageOf(error)}. Choose another with --folds.`,
      );
    });
    return new KeptWork(folder, warn);
  }

  pathOf(name: string): string {
    return join(this.folder, `${name}.safetensors`);
  }

  async names(): Promise<string[]> {
    return (await readdir(this.folder)).flatMap((file) => /^(.*)\.safetensors$/.exec(file)?.[1] ?? []);
  }

  /** Undefined when it is absent, or damaged. */
  async read<Value>(name: string): Promise<Value | undefined> {
    if (!existsSync(this.pathOf(name))) return undefined;
    return readTensorFile(
      this.pathOf(name),
      KEPT_FORMAT,
      ({ manifest, tensors }): Value =>
        JSON.parse(String(manifest), (_, value) =>
          value?.[TENSOR] === undefined ? value : tensors[value[TENSOR]].data,
        ),
    ).catch((error: unknown) => void this.warn(messageOf(error)));
  }

  /** Takes JSON that may hold arrays of 32-bit numbers. */
  write(name: string, value: unknown): Promise<void> {
    const tensors: StoredTensor[] = [];
    const manifest = JSON.stringify(value, (_, data: unknown) =>
      data instanceof Int32Array || data instanceof Float32Array
        ? { [TENSOR]: tensors.push({ shape: [data.length], data }) - 1 }
        : data,
    );
    return writeTensorFile(this.pathOf(name), KEPT_FORMAT, {
      manifest,
      tensors: Object.fromEntries(tensors.entries()),
    });
  }
}
