// What the admin routes answer, as the editor reads it.
import type { Person } from '../../src/people/person';
import type { StoredFile } from '../../src/transfer/stored-files';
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
  /** Where `whose` named a classifier, or was empty. */
  wearer?: Wearer;
}

export interface LoadedModel {
  file: string;
  exists: boolean;
  /** Absent, with the date, for a file that something else has put in place. */
  version?: number;
  date?: string;
  /** Whose signal it was trained on. */
  subjects: string[];
}

export interface Wearer {
  person?: Person;
  model?: LoadedModel;
}

export interface PeopleList {
  people: Person[];
  /** An id. Absent while nobody is chosen. */
  chosen?: string;
}

export interface Report {
  name: string;
  html: string;
}

export interface FileList {
  files: StoredFile[];
  cut: boolean;
  /** The deployed emg-model nodes, under whose file a model can be uploaded. */
  modelFiles: { id: string; name: string }[];
}
