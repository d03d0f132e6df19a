// Electrode layouts and graphs as they travel in messages. Channels count from 0.

export interface Layout {
  /** A ring is one row whose ends meet. */
  kind: 'grid' | 'ring';
  rows: number;
  columns: number;
  /** The channel in each cell, row by row; -1 where there is no electrode. */
  cells: number[];
}

export interface Graph {
  /** The builder that made it, as in emg-graph's `kind`. */
  kind: string;
  nodes: number;
  /** Directed edges as little-endian uint16 pairs: source, target. */
  edges: Buffer;
  /** One little-endian float32 an edge; absent when all weigh 1. */
  weights?: Buffer;
  /** Set on a graph that is made anew for each window, from each node's strongest correlations. */
  neighbours?: number;
}

export interface Edge {
  source: number;
  target: number;
  weight?: number;
}
