// A paper's experiments as data. Every choice in a protocol is one that `myograph evaluate` has too.
import type { Selection } from '../datasets/selection';
import type { Metrics } from '../evaluation/summary';

export interface Protocol extends Selection {
  /** The name of an example. */
  flow: string;
  split: string;
  pool?: boolean;
  /** Each is NODE.OPTION=VALUE. */
  settings?: string[];
}

/** Rates are fractions from 0 to 1. */
export type Figures = Partial<Metrics>;

/** One evaluation. It may stand in several tables under the same `id`, and then runs once. */
export interface PaperRow {
  id: string;
  title: string;
  /** What differs from the experiment's protocol. Settings add to its settings. */
  changes?: Partial<Protocol>;
  /** What the paper reports, where it gives a number. */
  paper?: Figures;
  /** Also make the pictures of what the model sees. */
  explain?: boolean;
}

export interface PaperTable {
  id: string;
  title: string;
  /** Where in the paper it stands, such as "Table 3". */
  source: string;
  metrics: (keyof Metrics)[];
  rows: PaperRow[];
  /** Test the rows against each other. */
  compare?: boolean;
  /** Break the first row down: each gesture's error, or each fold's accuracy, with the paper's by name. */
  breakdown?: { by: 'gesture' | 'fold'; paper: Record<string, number> };
  note?: string;
}

export interface PaperData {
  name: string;
  /** Where to get it, or why it cannot be had. */
  source: string;
  /** As `myograph inspect` names it. Absent for a set that is not public. */
  format?: string;
  subjects: number;
  channels: number;
  sampleRate: number;
  /** The classes that the protocol keeps. */
  gestures: number;
  repetitions: number;
}

/** What the paper did on one of its data sets. */
export interface Experiment {
  data: PaperData;
  protocol: Protocol;
  tables: PaperTable[];
}

export interface Paper {
  /** Such as "niu-2024". */
  name: string;
  /** The trainer model that it describes. */
  model: string;
  experiments: Experiment[];
  /** Where our protocol is not the paper's, even on its data. */
  departures: string[];
}

export function protocolOf({ protocol }: Experiment, { changes = {} }: PaperRow): Protocol {
  return { ...protocol, ...changes, settings: [...(protocol.settings ?? []), ...(changes.settings ?? [])] };
}
