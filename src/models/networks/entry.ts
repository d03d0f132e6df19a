// What the trainer knows of a network without loading TensorFlow.js.
import type { JsonObject } from '../../base/json';
import type { NetworkDefinition } from './network';

/** The paper's size, as the PyTorch peer times it. */
export interface BenchCase {
  /** The electrode grid; its cells are the channels. */
  rows: number;
  columns: number;
  samples: number;
  context: number;
  sampleRate: number;
  /** The time between windows in the paper's pipeline. */
  stepMs: number;
  gestures: number;
  batch: number;
  /** `grid` joins each electrode to its eight neighbours; `correlation` is made for each window with k = 2. */
  graph?: 'grid' | 'distance' | 'correlation';
}

/** It must be cheap to import, so it loads its definition only when asked. */
export interface NetworkEntry {
  title: string;
  needsGraph: boolean;
  /** Values for the trainer's options. `width`, `depth` and `dropout` are offered only where they have one. */
  defaults: JsonObject;
  bench?: BenchCase;
  definition(): Promise<NetworkDefinition>;
}

/** A cycle ends at its best, so it needs no windows set aside to choose an epoch. */
export const ONE_CYCLE = { schedule: 'one-cycle', epochs: 15, batchSize: 64, weightDecay: 0.01, validationFraction: 0 };
