// Signal that can be produced on demand: a file or the simulator.
import type { Static, TObject } from '@sinclair/typebox';
import type { Block } from '../signal/signal';
import type { StageContext } from './stage';

export interface SourceDefinition<Schema extends TObject = TObject> {
  /** The node's type without "emg-". */
  type: string;
  schema: Schema;
  /** Blocks in order, each within one label. Ending the iteration early frees what the source holds. */
  blocks(options: Static<Schema>, context: StageContext): AsyncIterable<Block> | Iterable<Block>;
}
