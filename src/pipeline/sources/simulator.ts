// The source behind emg-simulator.
import { simulatorSchema } from '../../simulator/options';
import { protocolBlocks } from '../../simulator/protocol';
import type { SourceDefinition } from '../source';

/** Always gives the labelled protocol: only a node can be sent prompts. */
export const simulatorSource: SourceDefinition<typeof simulatorSchema> = {
  type: 'simulator',
  schema: simulatorSchema,
  blocks: (options) => protocolBlocks(options),
};
