// A stage is written once; its node and the command line both run it.
import type { Static, TObject } from '@sinclair/typebox';
import type { DataFolder } from '../base/data-folder';
import type { Signal } from '../signal/signal';

export interface StageContext {
  folder: DataFolder;
  /** Tells the user of a choice that the stage made for them. Repeats are dropped. */
  notify(text: string): void;
  /** Hears how much signal is made, so that its owner can free the buffers before they pile up. */
  noteSignal?(bytes: number): void;
}

export interface Stage {
  /**
   * Returns what is ready, possibly nothing. A stage that changes values or shapes adds itself to `stages`,
   * with options that make it again; one that only marks, selects in time or attaches a graph does not.
   */
  process(input: Signal): Signal[];
  /** Returns what was held back, when the source has ended. */
  flush?(): Signal[];
}

export interface StageDefinition<Schema extends TObject = TObject, Made extends Stage = Stage> {
  /** The node's type without "emg-". */
  type: string;
  schema: Schema;
  create(options: Static<Schema>, context: StageContext): Made;
}
