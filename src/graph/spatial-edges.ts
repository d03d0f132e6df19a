// Edges that follow from where the electrodes lie.
import { sum } from '../base/arrays';
import type { Edge, Layout } from '../signal/graph-types';

/** Xu 2024, Eq. 1. */
const SELF_WEIGHT = 2;

interface Electrode {
  channel: number;
  row: number;
  column: number;
}

function electrodesOf({ cells, columns }: Layout): Electrode[] {
  return cells
    .map((channel, cell) => ({ channel, row: Math.floor(cell / columns), column: cell % columns }))
    .filter(({ channel }) => channel >= 0);
}

/** In electrode spacings; on a ring, the shorter way round. */
function distance(layout: Layout, a: Electrode, b: Electrode): number {
  const across = Math.abs(a.column - b.column);
  return Math.hypot(a.row - b.row, layout.kind === 'ring' ? Math.min(across, layout.columns - across) : across);
}

export interface Adjacency {
  diagonals: boolean;
  /** No edge crosses from one band of this many rows to the next. */
  rowsApart?: number;
}

/** Joins neighbours both ways. An electrode that has none, as after a choice of channels, is joined to its nearest. */
export function neighbourEdges(layout: Layout, { diagonals, rowsApart = Infinity }: Adjacency): Edge[] {
  const electrodes = electrodesOf(layout);
  const apart = (a: Electrode, b: Electrode): number =>
    a.channel === b.channel || Math.floor(a.row / rowsApart) !== Math.floor(b.row / rowsApart)
      ? Infinity
      : distance(layout, a, b);
  const reach = electrodes.map((a) => Math.max(diagonals ? 1.5 : 1, Math.min(...electrodes.map((b) => apart(a, b)))));
  return electrodes.flatMap((a, i) =>
    electrodes
      .filter((b, j) => apart(a, b) < Infinity && apart(a, b) <= Math.max(reach[i], reach[j]))
      .map((b) => ({ source: a.channel, target: b.channel })),
  );
}

/** Every pair at 1 / distance, and a loop on each electrode. The weights into an electrode add up to 1. */
export function distanceEdges(layout: Layout): Edge[] {
  const electrodes = electrodesOf(layout);
  return electrodes.flatMap((target) => {
    const weights = electrodes.map((source) =>
      source === target ? SELF_WEIGHT : 1 / distance(layout, source, target),
    );
    const total = sum(weights);
    return electrodes.map((source, i) => ({
      source: source.channel,
      target: target.channel,
      weight: weights[i] / total,
    }));
  });
}
