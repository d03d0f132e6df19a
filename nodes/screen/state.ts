// What the gateway tells the screen's page. All of it is JSON.
import type { ScopeView } from '../scope/view';
import type { ClassifierView, ControlTestView, CueView, DecisionView, TrainerView } from '../shared/views';
import type { Drawing } from './drawings';

export interface PartViews {
  scope: ScopeView;
  cue: CueView;
  trainer: TrainerView;
  classifier: ClassifierView;
  decision: DecisionView;
  'control-test': ControlTestView;
}

/** A node type, without "emg-". */
export type Part = keyof PartViews;

/** After this long without an answer the page hides its prompts, and the gateway takes them to be unseen. */
export const LOST_MS = 2000;

export interface StateRequest {
  /** The signal is judged only for a page that shows it. */
  withSignal?: boolean;
  /** This page started what is under way, and its prompts are the ones that the person follows. */
  leading?: boolean;
}

export interface ScreenState {
  id: string;
  /** Of the first node of each type on the screen's tab. */
  ids: Partial<Record<Part, string>>;
  views: Partial<PartViews>;
  person?: { id: string; name: string };
  /** Those that the cue asks for. */
  gestures: string[];
  drawings: [gesture: string, drawing: Drawing][];
  stopped: boolean;
}

export const isCalibrating = ({ cue }: Partial<PartViews>): boolean =>
  cue?.state === 'running' || cue?.state === 'paused';

/** The person is following prompts now. */
export const isPrompting = (views: Partial<PartViews>): boolean =>
  views.cue?.state === 'running' ||
  views.trainer?.adapting?.state === 'listening' ||
  views['control-test']?.state === 'running';
