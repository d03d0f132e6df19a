// What the trainer does with its windows, and what it then sends.
import { existsSync } from 'node:fs';
import { MyographError } from '../../src/base/errors';
import type { TrainingData } from '../../src/calibration/training-data';
import { type CheckResult, checkProblems, checkResultOf, scoreText } from '../../src/calibration/verdict';
import { peopleIn } from '../../src/calibration/version';
import type { Dataset } from '../../src/datasets/dataset';
import type { UnlabelledSample } from '../../src/datasets/unlabelled-sample';
import { recipeOf, type TrainerOptions } from '../../src/flow/trainer-options';
import { readGraphFile } from '../../src/graph/graph-file';
import type { JobControl } from '../../src/jobs/job';
import type { JobRunner } from '../../src/jobs/runner';
import type { Model } from '../../src/models/model';
import { loadModel } from '../../src/models/model-file';
import { reportInBackground } from '../../src/report/in-background';
import { checkModel, isCheckedAsItIs } from '../../src/tasks/check-model';
import { type EvaluationPlan, type EvaluationResult, evaluate } from '../../src/tasks/evaluate';
import { trainToFile } from '../../src/tasks/train-to-file';
import { withEdges } from '../../src/training/pruning/ranking';
import { startingPathOf } from '../model/model-of';
import type { Message, NodeHost } from '../shared/host';
import { nodeRunner } from '../shared/node-runner';
import { ModelChanges } from './model-changes';
import type { TrainerStore } from './store';

const CUT_SHORT = 'It was stopped early and has no validation windows to be checked on. Accept it, or train again.';
const UNCHECKED = 'Its check did not finish. Train again.';

export class TrainerTasks {
  readonly changes: ModelChanges;
  private readonly runner: JobRunner;

  constructor(
    private readonly host: NodeHost,
    private readonly options: TrainerOptions,
    readonly store: TrainerStore,
  ) {
    this.runner = nodeRunner(host, options);
    this.changes = new ModelChanges(host, options, store);
  }

  async train(msg: Message, control: JobControl): Promise<void> {
    await this.fit('trained', await this.store.collection.trainingData(), await this.startingModel(), msg, control);
  }

  async fineTune(msg: Message, control: JobControl): Promise<void> {
    await this.fit('fine-tuned', await this.store.collection.trainingData(), await this.modelToAdapt(), msg, control);
  }

  async evaluate(msg: Message, control: JobControl): Promise<void> {
    const { data, problems, warnings } = await this.store.collection.trainingData();
    const plan = { ...this.planOf(data, await this.startingModel()), warnings: [...problems, ...warnings] };
    const evaluation = await evaluate({ ...plan, test: this.options.split }, this.runner, control);
    const published = await this.publish(evaluation);
    await this.store.setOutcome({ ...published, candidate: this.store.outcome.candidate });
    this.host.status('green', `${scoreText(evaluation)}${evaluation.outputs ? '' : ' right'}`);
    this.host.send({ kind: 'evaluation', ...evaluation, report: published.report }, msg);
  }

  /** Each adaptation builds on the last. Only the first starts from the model under "Start from". */
  async modelInUse(): Promise<Model> {
    const { path } = this.changes.record;
    return existsSync(path) ? loadModel(path) : this.modelToAdapt();
  }

  async adapt(sample: UnlabelledSample, msg: Message, control: JobControl): Promise<void> {
    const input = { model: await this.modelInUse(), data: sample.build(), flagged: sample.flagged };
    const { model, findings } = await this.runner.run('adapt', input, control);
    await this.changes.putAdaptedInUse(model, 'adapted', msg, findings);
    const { text, learnt, gesturesMissing, badChannels } = findings;
    const complete = learnt && gesturesMissing.length + badChannels.length === 0;
    await this.store.setOutcome({ ...this.store.outcome, adapted: { text, complete } });
    if (!complete) this.host.status('yellow', 'adapted in part');
  }

  async recentre(sample: UnlabelledSample, msg: Message, control: JobControl): Promise<void> {
    const model = await this.runner.run(
      'recentre',
      { model: await this.modelToAdapt(), data: sample.build() },
      control,
    );
    await this.changes.putAdaptedInUse(model, 'recentred', msg);
  }

  private async fit(
    origin: string,
    { data: collected, calibrations, problems, warnings }: TrainingData,
    from: Model | undefined,
    msg: Message,
    control: JobControl,
  ): Promise<void> {
    const { store, changes, options } = this;
    const plan = { ...this.planOf(collected, from), warnings };
    const { data, recipe } = plan;
    const { path } = changes.record;
    for (const text of warnings) control.onWarning?.(text);
    const startMs = performance.now();
    const model = await trainToFile(path, { data, recipe, from }, this.runner, control, (made) =>
      changes.propose(made),
    );
    const seconds = (performance.now() - startMs) / 1000;
    const { kind, gestures, parameters, history } = model;
    const made = { ...changes.provenance(origin, peopleIn(data)), data: { windows: data.size, calibrations } };
    // So that a long training is not lost with its check.
    await store.setOutcome({ history, warnings, candidate: { ...made, problems: [...problems, UNCHECKED] } });

    // Without validation windows the check fits again, and that fit would not be the one that was cut short.
    const cutShort = control.finish?.aborted && history.length < Number(model.options.epochs);
    const uncheckable = cutShort && !isCheckedAsItIs(model, plan);
    const prompted = calibrations.length > 0;
    const checkPlan = { ...plan, wholeRepetitions: prompted && !cutShort };
    if (options.check) control.onProgress?.({ phase: 'checking', fraction: 0 });
    const check = options.check && !uncheckable ? await checkModel(model, checkPlan, this.runner, control) : undefined;
    const published = check && (await this.publish(check));
    if (control.signal?.aborted) throw new MyographError('CANCELLED', 'The training was cancelled.');
    const failures = check ? checkProblems(check, { passMark: options.passMark, prompted }) : [];
    const candidate = {
      ...made,
      result: published?.result,
      problems: [...problems, ...failures, ...(options.check && uncheckable ? [CUT_SHORT] : [])],
    };
    await store.setOutcome({ history, warnings: check?.warnings ?? warnings, ...published, candidate });
    const facts = { model: kind, gestures, windows: data.size, parameters, seconds, history };
    if (candidate.problems.length > 0) changes.reject(candidate, facts, msg);
    else await changes.putCandidateInUse('trained', facts, msg, warnings.length > 0);
  }

  private async publish(evaluation: EvaluationResult): Promise<{ result: CheckResult; report: string }> {
    const report = this.host.personalFile('reports', 'html');
    await reportInBackground({ path: this.host.folder.resolve(report), evaluation });
    return { result: checkResultOf(evaluation), report };
  }

  private planOf(data: Dataset, from?: Model): Omit<EvaluationPlan, 'test'> {
    const { model, insights } = this.options;
    return {
      name: this.host.node.name || model,
      recipe: recipeOf(this.options),
      data: this.onSavedGraph(data),
      from,
      explain: insights,
    };
  }

  private onSavedGraph(data: Dataset): Dataset {
    const { model, graphFile } = this.options;
    if (model !== 'emg-gnn' || !graphFile) return data;
    const { nodes, edges } = readGraphFile(this.host.folder.resolve(graphFile));
    if (nodes === data.input.channels) return withEdges(data, edges);
    throw new MyographError(
      'MISMATCH',
      `${graphFile} is for ${nodes} channels, not ${data.input.channels}. Prune again on this signal.`,
    );
  }

  private async startingModel(): Promise<Model | undefined> {
    const { startFrom } = this.options;
    return startFrom ? loadModel(startingPathOf(this.host, startFrom)) : undefined;
  }

  private async modelToAdapt(): Promise<Model> {
    return (await this.startingModel()) ?? loadModel(this.changes.record.path);
  }
}
