// The channels of a known data set, narrowed to those that the user chose.
import { range } from '../../base/arrays';
import type { Layout } from '../../signal/graph-types';
import { MAX_CHANNELS } from '../../signal/signal';
import { findColumns } from '../channel-choice';
import { requireWithin } from '../limits';
import type { Reading } from '../recording';

export interface Channels {
  columns: number[];
  channelNames: string[];
  layout?: Layout;
}

export function channelsOf(count: number, { options, choose }: Reading, layout?: Layout): Channels {
  requireWithin(count, MAX_CHANNELS, 'channels', 'Save fewer');
  const names = range(count).map((index) => `ch${index + 1}`);
  const columns = options.columns ? findColumns(names, options.columns, 'columns') : range(count);
  choose?.({ names, channels: columns });
  return {
    columns,
    channelNames: columns.map((column) => names[column]),
    layout: layout && { ...layout, cells: layout.cells.map((cell) => columns.indexOf(cell)) },
  };
}

/** Channels in order, row by row. */
export function gridOf(rows: number, columns: number): Layout {
  return { kind: 'grid', rows, columns, cells: range(rows * columns) };
}
