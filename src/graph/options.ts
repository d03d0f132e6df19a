// The options of emg-graph.
import { type Static, Type } from '@sinclair/typebox';
import { option } from '../base/options';

const onGrid = { kind: ['grid', 'distance'] };
const side = { minimum: 1, maximum: 256, placeholder: 'from the signal', showWhen: onGrid };

export const graphSchema = Type.Object({
  kind: option.choice(
    {
      auto: "The recording's layout",
      grid: 'Grid',
      ring: 'Ring (armband)',
      distance: 'All pairs, weighted by distance',
      correlation: 'Strongest correlations of each window',
      complete: 'All pairs',
      edges: 'My list of edges',
      pruned: 'Pruned, from a file',
    },
    { title: 'Graph', default: 'auto' },
  ),
  rows: Type.Optional(option.integer({ title: 'Rows', description: 'Of one grid.', ...side })),
  columns: Type.Optional(option.integer({ title: 'Columns', ...side })),
  grids: option.integer({
    title: 'Grids',
    description: 'Equal grids, one below the other. Channels fill the first grid first.',
    default: 1,
    minimum: 1,
    maximum: 32,
    showWhen: onGrid,
  }),
  joinGrids: option.flag({
    title: 'Join the grids',
    description: "Each grid's last row neighbours the next one's first.",
    default: true,
    advanced: true,
    showWhen: { kind: ['grid'] },
  }),
  numbering: option.choice(
    { rows: 'Row by row', columns: 'Column by column' },
    { title: 'Channels run', default: 'rows', advanced: true, showWhen: onGrid },
  ),
  diagonals: option.flag({
    title: 'Diagonal neighbours',
    description: '8 neighbours an electrode instead of 4.',
    default: true,
    advanced: true,
    showWhen: { kind: ['grid'] },
  }),
  channelMap: Type.Optional(
    option.text({
      title: 'Channel map',
      description:
        'The channel at each place, a row a line. The first channel is 1; 0 marks a place with no electrode.',
      placeholder: '1-4\n8-5',
      multiline: true,
      showWhen: { kind: ['grid', 'ring', 'distance'] },
    }),
  ),
  neighbours: option.integer({
    title: 'Neighbours (k)',
    default: 2,
    minimum: 1,
    maximum: 255,
    showWhen: { kind: ['correlation'] },
  }),
  edges: Type.Optional(
    option.text({
      title: 'Edges',
      description: 'The first channel is 1. 1-2 joins both ways, 1>2 one way, and 1-2:0.5 sets a weight.',
      placeholder: '1-2, 2-3, 3>4',
      multiline: true,
      showWhen: { kind: ['edges'] },
    }),
  ),
  file: Type.Optional(
    option.text({
      title: 'File',
      description: 'Saved by emg-pruner or myograph prune. It is read again when it changes.',
      picker: 'graph',
      showWhen: { kind: ['pruned'] },
    }),
  ),
});

export type GraphOptions = Static<typeof graphSchema>;
