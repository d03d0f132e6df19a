// Signal that can be produced on demand: a file or the simulator.
import type { Static, TObject } from '@sinclair/typebox';
import { option } from '../base/options';
import type { Block } from '../signal/signal';
import type { StageContext } from './stage';

export interface SourceDefinition<Schema extends TObject = TObject> {
  /** The node's type without "emg-". */
  type: string;
  schema: Schema;
  /** Blocks in order, each within one label. Ending the iteration early frees what the source holds. */
  blocks(options: Static<Schema>, context: StageContext): AsyncIterable<Block> | Iterable<Block>;
}

/** Options that every such source has; only its node uses them. */
export const playbackOptions = {
  speed: option.choice({ realtime: 'Real time', full: 'Full speed' }, { title: 'Speed', default: 'realtime' }),
  autoStart: option.flag({ title: 'Start on deploy', default: false }),
  loop: option.flag({ title: 'Repeat for ever', default: false, showWhen: { speed: ['realtime'] } }),
  blockMs: option.number({
    title: 'Block length',
    unit: 'ms',
    default: 20,
    minimum: 1,
    maximum: 1000,
    advanced: true,
    showWhen: { speed: ['realtime'] },
  }),
};
