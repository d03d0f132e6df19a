// The ways in which a band or a grid can be put on again, as orders of its channels.
import { range } from '../base/arrays';
import { NO_ELECTRODE } from '../signal/channel-list';
import type { Layout } from '../signal/graph-types';

/** Without a layout, this many channels may be a ring. */
export const MOST_RING_CHANNELS = 16;
/** A grid's shorter side may be the one that goes round the arm, if it has this many electrodes. */
const LEAST_ROUND_THE_ARM = 8;
/** A grid may slide along the arm by up to this share of its length. */
const MOST_SHIFT = 0.25;

export interface Placement {
  /** Electrodes round the arm: what one channel saw, the channel this many places on sees now. */
  turn: number;
  /** The same along the arm. */
  shift: number;
  /** The electrodes run the other way round the arm, along it, or both. */
  mirrored: boolean;
  /** For each of the model's channels, the live channel that now lies where it lay. */
  sources: number[];
}

/** A side of the layout: how many places it has, and how far apart they are among the cells. */
interface Side {
  length: number;
  stride: number;
}

/** 0, 1, -1, 2, -2 and so on. */
const outwards = (count: number): number[] => range(count).map((i) => (i % 2 ? (i + 1) / 2 : 0 - i / 2));

/** Electrodes that slide off one edge stand in for those at the other, so that every channel is used once. */
function placementsRound(round: Side, along: Side, cells: number[], channels: number): Placement[] {
  const moved = (cell: number, { length, stride }: Side, by: number, flipped: boolean): number => {
    const place = Math.floor(cell / stride) % length;
    return stride * (((flipped ? length - 1 - place : place) + by + length) % length);
  };
  return range(along.length > 1 ? 4 : 2).flatMap((flips) =>
    outwards(1 + 2 * Math.floor(MOST_SHIFT * along.length)).flatMap((shift) =>
      outwards(round.length).map((turn): Placement => {
        const sources = range(channels).map((channel) => {
          const cell = cells.indexOf(channel);
          return cell < 0
            ? channel
            : cells[moved(cell, round, turn, flips % 2 > 0) + moved(cell, along, shift, flips > 1)];
        });
        const spare = range(channels).filter((channel) => !sources.includes(channel));
        const filled = sources.map((source) => (source === NO_ELECTRODE ? (spare.shift() ?? 0) : source));
        return { turn, shift, mirrored: flips > 0, sources: filled };
      }),
    ),
  );
}

/** Each order once, the unchanged one first. */
export function placementsOf(channels: number, layout?: Layout): Placement[] {
  if (!layout && channels > MOST_RING_CHANNELS)
    return [{ turn: 0, shift: 0, mirrored: false, sources: range(channels) }];
  const { rows = 1, columns = channels, cells = range(channels) } = layout ?? {};
  const sides: Side[] = [
    { length: columns, stride: 1 },
    { length: rows, stride: columns },
  ].sort((a, b) => b.length - a.length);
  const [long, short] = sides;
  const either = short.length >= Math.min(long.length, LEAST_ROUND_THE_ARM);
  const all = [
    ...placementsRound(long, short, cells, channels),
    ...(either ? placementsRound(short, long, cells, channels) : []),
  ];
  const seen = new Set<string>();
  return all.filter(({ sources }) => !seen.has(String(sources)) && seen.add(String(sources)));
}

/** The working channel that lies nearest. */
export function nearestWorking(channel: number, bad: readonly number[], channels: number, layout?: Layout): number {
  const { columns = channels, cells = range(channels) } = layout ?? {};
  const distance = (other: number): number => {
    const [a, b] = [cells.indexOf(channel), cells.indexOf(other)];
    return Math.hypot((a % columns) - (b % columns), Math.floor(a / columns) - Math.floor(b / columns));
  };
  const working = range(channels).filter((other) => !bad.includes(other));
  return working.reduce((best, other) => (distance(other) < distance(best) ? other : best));
}
