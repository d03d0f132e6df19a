// What the trainer does with its windows, and what it then sends.
import { MyographError } from '../../src/base/errors';
import type { Dataset } from '../../src/datasets/dataset';
import { recipeOf, type TrainerOptions } from '../../src/flow/trainer-options';
import { readGraphFile } from '../../src/graph/graph-file';
import type { JobControl } from '../../src/jobs/job';
import type { JobRunner } from '../../src/jobs/runner';
import type { LiveModel } from '../../src/live/live-model';
import type { Model } from '../../src/models/model';
import { loadModel, restoreModel, saveModel } from '../../src/models/model-file';
import { reportInBackground } from '../../src/report/in-background';
import { checkModel } from '../../src/tasks/check-model';
import { type EvaluationPlan, type EvaluationResult, evaluate } from '../../src/tasks/evaluate';
import { trainToFile } from '../../src/tasks/train-to-file';
import { withEdges } from '../../src/training/pruning/ranking';
import { modelOf } from '../model/model-of';
import type { Message, NodeHost } from '../shared/host';
import { nodeRunner } from '../shared/node-runner';
import type { TrainerView } from '../shared/views';

export class TrainerTasks {
  latest: Pick<TrainerView, 'result' | 'report'> = {};
  private readonly runner: JobRunner;

  constructor(
    private readonly host: NodeHost,
    private readonly options: TrainerOptions,
  ) {
    this.runner = nodeRunner(host, options);
  }

  async train(data: Dataset, msg: Message, control: JobControl): Promise<void> {
    await this.fit(this.planOf(data, await this.startingModel()), msg, control);
  }

  async fineTune(data: Dataset, msg: Message, control: JobControl): Promise<void> {
    await this.fit(this.planOf(data, await this.modelToAdapt()), msg, control);
  }

  async evaluate(data: Dataset, msg: Message, control: JobControl): Promise<void> {
    const plan = { ...this.planOf(data, await this.startingModel()), test: this.options.split };
    const evaluation = await evaluate(plan, this.runner, control);
    await this.publish(evaluation);
    this.host.status('green', `${(100 * evaluation.accuracy).toFixed(1)} % right`);
    this.host.send({ kind: 'evaluation', ...evaluation, report: this.latest.report }, msg);
  }

  async recentre(data: Dataset, msg: Message, control: JobControl): Promise<void> {
    const target = this.target();
    await saveModel(
      target.path,
      await this.runner.run('recentre', { model: await this.modelToAdapt(), data }, control),
    );
    await this.announce('recentred', target, msg);
  }

  async restore(msg: Message): Promise<void> {
    const target = this.target();
    await restoreModel(target.path);
    await this.announce('restored', target, msg);
  }

  private async announce(kind: string, target: LiveModel, msg: Message): Promise<void> {
    await target.refresh();
    this.latest = {};
    this.host.status('green', kind);
    this.host.send({ kind, path: target.path }, msg);
  }

  private async fit(plan: Omit<EvaluationPlan, 'test'>, msg: Message, control: JobControl): Promise<void> {
    const { data, recipe, from } = plan;
    const target = this.target();
    const startMs = performance.now();
    const model = await trainToFile(target.path, { data, recipe, from }, this.runner, control);
    const seconds = (performance.now() - startMs) / 1000;
    await target.refresh();
    this.latest = {};
    const check = this.options.check ? await checkModel(model, plan, this.runner, control) : undefined;
    if (check) await this.publish(check);
    this.host.status('green', check ? `trained, ${(100 * check.accuracy).toFixed(1)} %` : 'trained');
    const { kind, gestures, parameters, history } = model;
    const trained = { model: kind, path: target.path, gestures, windows: data.size, parameters, seconds, history };
    this.host.send({ kind: 'trained', ...trained, ...this.latest }, msg);
  }

  private async publish(evaluation: EvaluationResult): Promise<void> {
    const { split, accuracy, macroF1, gestures, confusion, warnings } = evaluation;
    this.latest = { result: { testedOn: split, accuracy, macroF1, gestures, confusion, warnings } };
    const report = this.host.ownFile('reports', 'html');
    await reportInBackground({ path: this.host.folder.resolve(report), evaluation });
    this.latest.report = report;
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

  private target(): LiveModel {
    if (this.options.modelFile) return modelOf(this.host, this.options.modelFile);
    throw new MyographError('BAD_OPTION', 'The trainer has no model file. Choose one under "Save to" in its dialog.');
  }

  private async startingModel(): Promise<Model | undefined> {
    const { startFrom } = this.options;
    return startFrom ? loadModel(modelOf(this.host, startFrom).path) : undefined;
  }

  private async modelToAdapt(): Promise<Model> {
    return (await this.startingModel()) ?? loadModel(this.target().path);
  }
}
