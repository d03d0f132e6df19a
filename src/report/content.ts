// What a report is made from.
import type { ReportTable } from '../base/file-kinds';
import type { Insights } from '../evaluation/insights/insights';
import type { Comparison } from '../evaluation/statistics';
import type { Evaluation } from '../evaluation/summary';
import type { Methods } from '../study/methods';
import type { Provenance } from '../study/provenance';
import type { Content } from './markup';

/** One line of a CSV file, by column. */
export type Row = Record<string, string | number | boolean | null | undefined>;

export type Tables = { [Name in ReportTable]?: Row[] };

export interface Section {
  title: string;
  /** Made with `html`, `table`, `picture` and the charts. A plain string stays text. */
  body: Content;
  /** Each becomes REPORT.<name>.csv, and an entry under `tables` in the JSON. */
  tables?: Tables;
}

export interface ReportedEvaluation extends Evaluation {
  pooled?: boolean;
  /** For a transfer split: the accuracy on the same test windows with less than full adaptation. */
  transfer?: { unadapted: number; alone: number; recentred?: number };
}

export interface ReportContent {
  title: string;
  evaluations: ReportedEvaluation[];
  comparison?: Comparison;
  insights?: Insights | Insights[];
  /** Shown before the rest. */
  opening?: Section[];
  /** Shown after the evaluations. */
  sections?: Section[];
  methods?: Methods[];
  provenance?: Provenance;
}
