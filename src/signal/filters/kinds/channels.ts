// Keeps some channels. It changes no sample, so the filter stage runs it itself.
import { Type } from '@sinclair/typebox';
import { option } from '../../../base/options';
import type { FilterEntry } from '../definition';

export const channels = {
  title: 'Keep some channels',
  options: {
    channels: Type.Optional(
      option.text({
        title: 'Channels',
        description: 'The first channel is 1. They go out in the order typed.',
        placeholder: '1-8, 12',
      }),
    ),
    file: Type.Optional(
      option.text({
        title: 'Or from file',
        description: 'An electrode selection saved by emg-pruner. Used when Channels is empty.',
        picker: 'graph',
      }),
    ),
  },
} satisfies FilterEntry;
