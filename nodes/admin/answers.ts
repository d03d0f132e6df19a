// What the admin routes answer, as the editor reads it.
import type { ScopeView } from '../scope/view';
import type { ClassifierView, CueView, DecisionView, GraphView, TrainerView } from '../shared/views';

export interface Choices {
  choices: { value: string; detail?: string }[];
  /** Where files were looked for. */
  folder?: string;
  /** There were more than are listed. */
  cut?: boolean;
}

export interface ListedNode {
  id: string;
  type: string;
  name: string;
  /** The id of its tab. */
  flow: string;
  commands: string[];
}

export interface ViewOfType {
  'emg-scope': ScopeView;
  'emg-cue': CueView;
  'emg-trainer': TrainerView;
  'emg-classifier': ClassifierView;
  'emg-decision': DecisionView;
  'emg-graph': GraphView;
  'emg-pruner': GraphView;
}

export interface Snapshot {
  nodes: ListedNode[];
  /** By id, for the nodes that were asked for. */
  views: Record<string, object>;
}

export interface Report {
  name: string;
  html: string;
}
