// Draws electrode layouts, and graphs on them. One unit is the distance between neighbours.
import type { Layout } from '../../../src/signal/graph-types';
import type { GraphView } from '../../shared/views';
import { svg } from '../dom';

const MAX_UNIT_PX = 42;

export interface Electrode {
  channel: number;
  x: number;
  y: number;
}

export interface Board {
  element: SVGElement;
  electrodes: Electrode[];
}

/** An empty picture of the right size, and where each electrode goes in it. */
export function boardFor({ kind, rows, columns, cells }: Layout, maxHeightPx: number): Board {
  const radius = Math.max(1, (1.3 * cells.length) / (2 * Math.PI));
  const [width, height] = kind === 'ring' ? [2 * radius + 1, 2 * radius + 1] : [columns, rows];
  const placeOf = (cell: number): { x: number; y: number } => {
    if (kind === 'grid') return { x: (cell % columns) + 0.5, y: Math.floor(cell / columns) + 0.5 };
    const angle = (2 * Math.PI * cell) / cells.length;
    return { x: width / 2 + radius * Math.sin(angle), y: height / 2 - radius * Math.cos(angle) };
  };
  const element = svg('svg', { class: 'myograph-board', viewBox: `0 0 ${width} ${height}` });
  element.style.maxHeight = `${Math.min(maxHeightPx, MAX_UNIT_PX * height)}px`;
  const electrodes = cells.map((channel, cell) => ({ channel, ...placeOf(cell) }));
  return { element, electrodes: electrodes.filter(({ channel }) => channel >= 0) };
}

/** People count channels from 1. */
export function numberOn({ channel, x, y }: Electrode, size: number): SVGElement {
  return svg('text', { x, y, 'font-size': size }, String(channel + 1));
}

/** Heavier edges are wider and more solid; those that pruning dropped are grey. */
export function graphPicture(layout: Layout, edges: GraphView['edges'], maxHeightPx: number): SVGElement {
  const { element, electrodes } = boardFor(layout, maxHeightPx);
  const placed = new Map(electrodes.map((electrode) => [electrode.channel, electrode]));
  const weights = edges.map(({ weight = 1 }) => weight);
  const [least, greatest] = [Math.min(...weights), Math.max(...weights)];
  const strengthOf = (weight = 1): number => (greatest > least ? (weight - least) / (greatest - least) : 0.25);
  for (const { source, target, weight, kept } of edges.toSorted((a, b) => (a.weight ?? 1) - (b.weight ?? 1))) {
    const [from, to] = [placed.get(source), placed.get(target)];
    if (!from || !to) continue;
    const strength = strengthOf(weight);
    const line = svg('line', { x1: from.x, y1: from.y, x2: to.x, y2: to.y, 'stroke-width': 0.02 + 0.1 * strength });
    line.style.opacity = String(0.3 + 0.7 * strength);
    line.classList.toggle('myograph-dropped', kept === false);
    if (weight !== undefined) line.append(svg('title', {}, `${source + 1} → ${target + 1}: ${weight.toPrecision(3)}`));
    element.append(line);
  }
  for (const electrode of electrodes) {
    element.append(svg('circle', { cx: electrode.x, cy: electrode.y, r: 0.28 }), numberOn(electrode, 0.28));
  }
  return element;
}
