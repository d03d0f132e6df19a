// Where the electrodes lie: as the user typed, as the recording says, or as guessed from their number.
import { range } from '../base/arrays';
import { MyographError } from '../base/errors';
import { NO_ELECTRODE, parseChannels, requireDistinct, requirePresent } from '../signal/channel-list';
import type { Layout } from '../signal/graph-types';
import { MAX_CHANNELS } from '../signal/signal';
import type { GraphOptions } from './options';

/** With fewer channels, electrodes are usually worn around the forearm. */
const SMALLEST_GRID = 16;

export function gridLayout(rows: number, columns: number, channels: number = rows * columns): Layout {
  return {
    kind: 'grid',
    rows,
    columns,
    cells: range(rows * columns).map((cell) => (cell < channels ? cell : NO_ELECTRODE)),
  };
}

function ringLayout(cells: number[]): Layout {
  return { kind: 'ring', rows: 1, columns: cells.length, cells };
}

export function guessGrid(channels: number): Layout {
  const root = Math.sqrt(channels);
  const divisors = range(Math.floor(root) + 1).filter((count) => count >= root / 2 && channels % count === 0);
  // Commercial grids mostly come in rows of 8.
  const inEights = channels % 8 === 0 && channels >= 32 && !Number.isInteger(root);
  const columns = inEights ? 8 : (divisors.at(-1) ?? Math.ceil(root));
  return gridLayout(Math.ceil(channels / columns), columns, channels);
}

/** The rows of a channel map. */
export function parseChannelMap(text: string): number[][] {
  const rows = text
    .split(/[\n;]/)
    .map((line) => parseChannels(line, 'channelMap', true))
    .filter((row) => row.length > 0);
  const cells = rows.flat();
  requireDistinct(cells, 'channelMap');
  if (cells.length > MAX_CHANNELS || cells.every((cell) => cell === NO_ELECTRODE)) {
    throw new MyographError(
      'BAD_OPTION',
      `Option channelMap needs 1 to ${MAX_CHANNELS} places and a channel. Correct or empty it.`,
    );
  }
  return rows;
}

function mappedLayout(options: GraphOptions, channelMap: string, channels: number): Layout {
  const lines = parseChannelMap(channelMap);
  const cells = lines.flat();
  requirePresent(cells, channels, 'Option channelMap');
  if (options.kind === 'ring') return ringLayout(cells);
  // A map typed on one line is folded by the rows or columns given.
  const folded = options.columns ?? cells.length / (options.rows ? options.rows * options.grids : 1);
  const columns = lines.length > 1 ? lines[0].length : folded;
  if (
    !Number.isInteger(columns) ||
    cells.length % columns !== 0 ||
    (lines.length > 1 && lines.some((line) => line.length !== columns))
  ) {
    throw new MyographError(
      'BAD_OPTION',
      'The rows of channelMap differ in length. Put 0 where there is no electrode.',
    );
  }
  return { kind: 'grid', rows: cells.length / columns, columns, cells };
}

function typedLayout(options: GraphOptions, channels: number): Layout {
  const { grids, numbering } = options;
  const size = channels / grids;
  const columns = options.columns ?? (options.rows ? size / options.rows : guessGrid(Math.ceil(size)).columns);
  const rows = options.rows ?? size / columns;
  if (!Number.isInteger(rows) || !Number.isInteger(columns) || rows * columns !== size) {
    const shape = `${grids > 1 ? `${grids} grids` : 'a grid'} of ${options.rows ?? 'any'} x ${options.columns ?? 'any'}`;
    throw new MyographError(
      'MISMATCH',
      `The signal's ${channels} channels do not fill ${shape}. Correct rows, columns and grids, or give a channel map.`,
    );
  }
  const layout = gridLayout(grids * rows, columns);
  if (numbering === 'rows') return layout;
  const cells = layout.cells.map(
    (cell) => cell - (cell % size) + (cell % columns) * rows + Math.floor((cell % size) / columns),
  );
  return { ...layout, cells };
}

export function chooseLayout(
  options: GraphOptions,
  channels: number,
  recorded?: Layout,
): { layout: Layout; guessed: boolean } {
  const { kind, channelMap, rows, columns, grids, numbering } = options;
  const known = (layout: Layout): { layout: Layout; guessed: boolean } => ({ layout, guessed: false });
  const onGrid = kind === 'grid' || kind === 'distance';
  if (channelMap?.trim() && (onGrid || kind === 'ring')) return known(mappedLayout(options, channelMap, channels));
  if (kind === 'ring') return known(recorded?.kind === 'ring' ? recorded : ringLayout(range(channels)));
  if (onGrid && (rows || columns || grids > 1 || numbering !== 'rows')) {
    return { layout: typedLayout(options, channels), guessed: !rows && !columns };
  }
  if (recorded && (kind !== 'grid' || recorded.kind === 'grid')) return known(recorded);
  const ring = kind !== 'grid' && channels < SMALLEST_GRID;
  return { layout: ring ? ringLayout(range(channels)) : guessGrid(channels), guessed: true };
}
