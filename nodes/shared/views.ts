// What nodes tell the sidebar about themselves. All of it is JSON.

import type { EpochRecord } from '../../src/models/model';
import type { Edge, Layout } from '../../src/signal/graph-types';

export interface WorkView {
  phase: string;
  fraction: number;
  secondsLeft?: number;
}

/** How a model did on windows that it was not trained on. */
export interface ResultView {
  /** Which windows those were, such as "held-out repetitions". */
  testedOn: string;
  accuracy: number;
  macroF1: number;
  gestures: string[];
  /** [true][predicted] */
  confusion: number[][];
  warnings: string[];
}

export interface TrainerView {
  model: string;
  collected: { gesture: string; windows: number }[];
  /** Present while the trainer is busy. */
  work?: WorkView;
  history: EpochRecord[];
  result?: ResultView;
  /** The last report, as a name in the data folder. */
  report?: string;
  error?: string;
}

export interface ClassifierView {
  gesture?: string;
  gestures: string[];
  probabilities: number[];
  /** The true label, where the signal has one. */
  label?: string;
  latencyMs?: number;
  dropped: number;
  error?: string;
}

export interface DecisionView {
  gesture: string;
  strength: number;
  /** Why the safe state is in force, while it is. */
  safeReason?: string;
  latencyMs?: number;
}

export interface CueView {
  state: 'idle' | 'running' | 'paused' | 'done';
  prompt: string;
  next?: string;
  secondsLeft: number;
  repetition: number;
  repetitions: number;
  /** Of the whole protocol, from 0 to 1. */
  fraction: number;
}

/** From emg-graph and emg-pruner. */
export interface GraphView {
  description: string;
  layout?: Layout;
  /** `weight` is a pruning score where there is one. */
  edges: (Edge & { kept?: boolean })[];
  /** The pruner's report, as a name in the data folder. */
  report?: string;
  work?: WorkView;
}
