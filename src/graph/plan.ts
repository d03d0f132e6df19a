// The layout and edges that emg-graph's options give for a number of channels. Also runs in the editor.
import { range } from '../base/arrays';
import { MyographError } from '../base/errors';
import { requirePresent } from '../signal/channel-list';
import type { Edge, Layout } from '../signal/graph-types';
import { parseEdges } from './edge-list';
import { chooseLayout } from './layouts';
import type { GraphOptions } from './options';
import { distanceEdges, neighbourEdges } from './spatial-edges';

/** A graph of all pairs grows with the square of this. */
const MAX_DENSE_CHANNELS = 512;

export interface GraphPlan {
  /** As in the options, with "auto" resolved to "grid" or "ring". */
  kind: string;
  /** Short enough for a node's status, such as "grid 16x8". */
  description: string;
  layout: Layout;
  /** Neither the options nor the signal said where the electrodes lie. */
  guessed: boolean;
  /** Empty for the kinds whose edges come from a window or a file. */
  edges: Edge[];
}

export function describeLayout({ kind, rows, columns }: Layout): string {
  return kind === 'ring' ? `ring of ${columns}` : `grid ${rows}x${columns}`;
}

function edgesFor(options: GraphOptions, channels: number, layout: Layout): Edge[] {
  switch (options.kind) {
    case 'auto':
    case 'ring':
      return neighbourEdges(layout, { diagonals: true });
    case 'grid': {
      const rowsApart = options.joinGrids ? undefined : layout.rows / options.grids;
      return neighbourEdges(layout, { diagonals: options.diagonals, rowsApart });
    }
    case 'distance':
      return distanceEdges(layout);
    case 'complete':
      return range(channels).flatMap((source) =>
        range(channels).flatMap((target) => (source === target ? [] : [{ source, target }])),
      );
    case 'edges': {
      const edges = parseEdges(options.edges);
      requirePresent(
        edges.flatMap(({ source, target }) => [source, target]),
        channels,
        'Option edges',
      );
      return edges;
    }
    default:
      return [];
  }
}

export function planGraph(options: GraphOptions, channels: number, recorded?: Layout): GraphPlan {
  if (channels > MAX_DENSE_CHANNELS && ['distance', 'complete'].includes(options.kind)) {
    throw new MyographError('LIMIT', `A graph of all pairs takes at most ${MAX_DENSE_CHANNELS} channels. Use a grid.`);
  }
  if (options.kind === 'correlation' && options.neighbours >= channels) {
    throw new MyographError(
      'MISMATCH',
      `Option neighbours is ${options.neighbours}, but the signal has only ${channels} channels. Lower it.`,
    );
  }
  const { layout, guessed } = chooseLayout(options, channels, recorded);
  const kind = options.kind === 'auto' ? layout.kind : options.kind;
  const description = kind === layout.kind ? describeLayout(layout) : kind;
  return { kind, description, layout, guessed, edges: edgesFor(options, channels, layout) };
}
