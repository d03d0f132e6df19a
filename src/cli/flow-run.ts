// A flow's trainers as the command line runs them, with recordings in place of their source.

import type { Dataset } from '../datasets/dataset';
import { readFlow } from '../flow/flow-file';
import { type FlowTrainer, trainersOf } from '../flow/trainers';
import type { Model } from '../models/model';
import { loadModel } from '../models/model-file';
import { Pipeline } from '../pipeline/pipeline';
import { readRecordings } from '../pipeline/sources/recording';
import type { StageContext } from '../pipeline/stage';
import type { FlowFlags } from './flow-options';
import { warn } from './output';
import { readingOptionsOf } from './reading-options';

export class FlowRun {
  readonly trainers: FlowTrainer[];
  private readonly context: StageContext;
  private readonly datasets = new Map<string, Promise<Dataset>>();

  constructor(
    flowName: string,
    private readonly flags: FlowFlags,
  ) {
    const flow = readFlow(flowName, flags.dataFolder);
    const settings = [
      ...(flags.set ?? []),
      ...(flags.seed === undefined ? [] : [`trainer.seed=${flags.seed}`]),
      ...(flags.threads === undefined ? [] : [`trainer.threads=${flags.threads}`]),
      ...(flags.redis === undefined ? [] : [`trainer.redisUrl=${flags.redis}`]),
    ];
    this.trainers = trainersOf(flow, { settings, trainer: flags.trainer });
    this.context = { folder: flow.folder, notify: warn };
  }

  /** Trainers behind the same stages share one dataset. */
  dataset({ steps, reading }: FlowTrainer, paths: string[]): Promise<Dataset> {
    const key = JSON.stringify([steps, reading, paths]);
    const options = { ...reading, ...readingOptionsOf(this.flags) };
    const data =
      this.datasets.get(key) ?? new Pipeline(steps, this.context).dataset(readRecordings(paths, options, this.context));
    this.datasets.set(key, data);
    return data;
  }

  async startingModel({ startFrom }: FlowTrainer): Promise<Model | undefined> {
    const path = this.flags.from ?? startFrom;
    return path === undefined ? undefined : loadModel(path);
  }
}
