// Remembers a "stop" through deploys and restarts, as a file that exists until "start".
import { existsSync, mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { MyographError, messageOf } from '../../src/base/errors';

/** Outlasts a deploy even where the file cannot be written. */
const stoppedPaths = new Set<string>();

/** Synchronous, so that no deploy can come between a command and its record. */
export class StopFile {
  constructor(private readonly path: string) {}

  get stopped(): boolean {
    return stoppedPaths.has(this.path) || existsSync(this.path);
  }

  set(): void {
    stoppedPaths.add(this.path);
    try {
      mkdirSync(dirname(this.path), { recursive: true });
      writeFileSync(this.path, 'This emg-decision was sent "stop". Send it "start" to go on.\n', { flush: true });
    } catch (error) {
      throw new MyographError(
        'BAD_FILE',
        `The decision has stopped, but a restart would lift that: ${messageOf(error)}. Make the data folder writable.`,
      );
    }
  }

  clear(): void {
    stoppedPaths.delete(this.path);
    if (existsSync(this.path)) rmSync(this.path);
  }
}
