// One run of a paper's protocol on some recordings: what it will take, and then its tables.
import { sum } from '../base/arrays';
import type { JobControl } from '../jobs/job';
import type { JobRunner } from '../jobs/runner';
import type { Provenance } from '../study/provenance';
import type { RecordingSet } from '../study/recording-set';
import { requireTestable, runTrials } from '../study/trials';
import type { EvaluationResult } from '../tasks/evaluate';
import { closestExperiment, dataDifferences } from './differences';
import { estimateRows, type RowEstimate } from './estimate';
import { KeptFolds } from './kept-folds';
import type { KeptWork } from './kept-work';
import type { Experiment, Paper } from './paper';
import { type Changes, changeSentences, chosenRows, type RowTrial, trialOf } from './rows';
import { type ResultTable, resultTables } from './tables';

export interface ReproductionPlan {
  paper: Paper;
  recordings: RecordingSet;
  provenance: Provenance;
  kept: KeptWork;
  runner: JobRunner;
  remote?: boolean;
  /** Names of tables and rows; all by default. */
  rows?: string[];
  changes: Changes;
  /** Make the pictures of what a model sees, for the rows that have them in the paper. */
  insights: boolean;
}

export interface RowWork {
  id: string;
  folds: number;
  keptFolds: number;
  /** For the folds that are left, on one thread. */
  seconds: number;
}

export interface Reproduced {
  tables: ResultTable[];
  evaluations: EvaluationResult[];
  /** How many folds this run trained. The others were kept from an earlier one. */
  foldsRun: number;
}

interface Row {
  trial: RowTrial;
  folds: KeptFolds;
}

export class Reproduction {
  readonly experiment: Experiment;
  /** How the recordings differ from the paper's. */
  readonly differences: string[];
  /** How the user changed the protocol. */
  readonly changes: string[];
  readonly trials: RowTrial[];
  private readonly rows: Row[];

  constructor(private readonly plan: ReproductionPlan) {
    const { paper, recordings, provenance, kept, runner, changes, remote, insights } = plan;
    this.experiment = closestExperiment(paper, recordings);
    this.differences = dataDifferences(this.experiment, recordings);
    this.changes = changeSentences(changes, recordings);
    this.trials = chosenRows(this.experiment, plan.rows).map((row) => {
      const trial = trialOf(this.experiment, row, recordings, changes);
      requireTestable(trial);
      return { ...trial, remote, explain: insights && trial.explain };
    });
    this.rows = this.trials.map((trial) => ({ trial, folds: new KeptFolds(trial, provenance.files, kept, runner) }));
  }

  async estimate({ onProgress }: JobControl = {}): Promise<RowWork[]> {
    const { kept, runner, recordings } = this.plan;
    const known = await Promise.all(this.rows.map(({ folds }) => kept.read<RowEstimate>(`estimate-${folds.rowKey}`)));
    const measured = await estimateRows(
      this.trials.filter((_, at) => !known[at]),
      runner,
      (fraction) => onProgress?.({ phase: 'estimating the time', fraction }),
    ).finally(() => recordings.close());
    const work: RowWork[] = [];
    for (const [at, { trial, folds }] of this.rows.entries()) {
      const estimate = known[at] ?? (measured.get(trial) as RowEstimate);
      if (!known[at]) await kept.write(`estimate-${folds.rowKey}`, estimate);
      const keptFolds = await folds.countKept();
      const seconds = Math.max(0, estimate.folds - keptFolds) * estimate.secondsPerFold;
      work.push({ id: trial.name, folds: estimate.folds, keptFolds, seconds });
    }
    return work;
  }

  /** `work` is the estimate, by which each row has its share of the progress. */
  async run(work: RowWork[], control: JobControl = {}): Promise<Reproduced> {
    const { kept } = this.plan;
    const results = await Promise.all(this.rows.map(({ folds }) => kept.read<EvaluationResult>(`row-${folds.rowKey}`)));
    for (const text of results.flatMap((result) => result?.warnings ?? [])) control.onWarning?.(text);
    const left = [...this.rows.keys()].filter((at) => !results[at]);
    const weights = left.map((at) => work[at].seconds + 1);
    const done = left.map(() => 0);
    await runTrials(
      left.map((at) => ({ ...this.rows[at].trial, runner: this.rows[at].folds })),
      {
        ...control,
        onProgress: (index, { phase, fraction }) => {
          done[index] = fraction * weights[index];
          control.onProgress?.({
            phase: `${this.trials[left[index]].name}, ${phase}`,
            fraction: sum(done) / sum(weights),
          });
        },
        onResult: (index, result) => {
          results[left[index]] = result;
          return kept.write(`row-${this.rows[left[index]].folds.rowKey}`, result);
        },
      },
    );
    // Rows of the same protocol share a result, whatever they are called.
    const evaluations = results.flatMap((result, at) => (result ? [{ ...result, name: this.trials[at].name }] : []));
    return {
      tables: resultTables(this.experiment.tables, evaluations),
      evaluations,
      foldsRun: sum(this.rows.map(({ folds }) => folds.ran)),
    };
  }
}
