// What nodes tell the sidebar about themselves. All of it is JSON.

import type { CheckResult } from '../../src/calibration/verdict';
import type { ModelVersion } from '../../src/calibration/version';
import type { Figures, Steering, TestProgress } from '../../src/control/test-prompt';
import type { EpochRecord } from '../../src/models/model';
import type { Edge, Layout } from '../../src/signal/graph-types';
import type { Findings } from '../../src/signal/prediction';

export interface WorkView {
  phase: string;
  fraction: number;
  secondsLeft?: number;
}

export interface SourceView {
  playing: boolean;
  /** What must be chosen before it can start, such as "port". */
  lacks?: string;
}

export type ResultView = CheckResult;

export interface VersionView extends Pick<ModelVersion, 'number' | 'origin' | 'date' | 'people' | 'kind'> {
  inUse: boolean;
  accuracy?: number;
  /** In its place, for a regression model. */
  r2?: number;
  windows?: number;
  /** It was put in use although it had failed its check. */
  failed: boolean;
}

export interface AdaptingView {
  state: 'ready' | 'listening' | 'working' | 'done' | 'refused';
  /** Those to go through, while the trainer listens. */
  gestures?: string[];
  /** What was found, or why the signal was refused. */
  text?: string;
  /** Every gesture was learnt, on every channel. */
  complete?: boolean;
}

export interface TrainerView {
  /** Absent while there is no model to adapt. */
  adapting?: AdaptingView;
  model: string;
  collected: { gesture: string; windows: number }[];
  /** Present while the trainer is busy. */
  work?: WorkView;
  history: EpochRecord[];
  result?: ResultView;
  /** Why the model that was trained last is not in use, while it waits to be accepted. */
  problems?: string[];
  /** What is worth knowing about the last model, where there is no result to say it. */
  warnings?: string[];
  /** The calibration that was collected last. */
  calibration?: { startedAt: string; subject?: string; takes: number; prompts: number };
  /** Newest first. */
  versions: VersionView[];
  /** The last report, as a name in the data folder. */
  report?: string;
  error?: string;
}

export interface ClassifierView extends Pick<Findings, 'unknown' | 'moved' | 'badElectrodes'> {
  /** The guards are on, but the model's file has nothing for them to compare with. */
  lacksCalibration?: boolean;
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
  /** Of a regression model, each from -1 to 1. */
  outputs?: Record<string, number>;
  /** Why the safe state is in force, while it is. */
  safeReason?: string;
  latencyMs?: number;
}

export interface CueView {
  state: 'idle' | 'running' | 'paused' | 'done';
  prompt: string;
  /** How hard, from 0 to 1, where the cue has directions. */
  effort?: number;
  next?: string;
  secondsLeft: number;
  repetition: number;
  repetitions: number;
  /** Of the whole protocol, from 0 to 1. */
  fraction: number;
  /** Why the protocol paused by itself. */
  reason?: string;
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

/** From emg-control-test. The progress is there while it runs, and `test` stays once it is done. */
export interface ControlTestView extends Partial<TestProgress> {
  state: 'idle' | 'running' | 'done';
  steering: Steering;
  /** Once it is done. */
  figures?: Figures;
  /** The CSV file of its trials, as a name in the data folder. */
  file?: string;
  /** Why it was refused, ended early, or could not be saved. */
  error?: string;
}
