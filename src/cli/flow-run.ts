// A flow's trainers as the command line runs them, with recordings in place of their source.

import { readFlow } from '../flow/flow-file';
import { type FlowTrainer, trainersOf } from '../flow/trainers';
import type { Model } from '../models/model';
import { loadModel } from '../models/model-file';
import { Pipeline } from '../pipeline/pipeline';
import { type ReadWindows, readWindows } from '../pipeline/read-windows';
import { readRecordings } from '../pipeline/sources/recording';
import type { StageContext } from '../pipeline/stage';
import type { FlowFlags } from './flow-options';
import { warn } from './output';
import { readingOptionsOf } from './reading-options';

export class FlowRun {
  readonly trainers: FlowTrainer[];
  private readonly context: StageContext;
  private readonly datasets = new Map<string, Promise<ReadWindows>>();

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
  read({ steps, reading }: FlowTrainer, paths: string[]): Promise<ReadWindows> {
    const key = JSON.stringify([steps, reading, paths]);
    const blocks = readRecordings(paths, { ...reading, ...readingOptionsOf(this.flags) }, this.context);
    const read = this.datasets.get(key) ?? readWindows(new Pipeline(steps, this.context), blocks);
    this.datasets.set(key, read);
    return read;
  }

  async startingModel({ startFrom }: FlowTrainer): Promise<Model | undefined> {
    const path = this.flags.from ?? startFrom;
    return path === undefined ? undefined : loadModel(path);
  }
}
