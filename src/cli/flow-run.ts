// A flow's trainers as the command line runs them, with recordings in place of their source.

import { noWindows } from '../datasets/dataset-builder';
import { readFlow } from '../flow/flow-file';
import { type FlowTrainer, trainersOf } from '../flow/trainers';
import type { Model } from '../models/model';
import { loadModel } from '../models/model-file';
import { Pipeline } from '../pipeline/pipeline';
import { type ReadWindows, readWindows } from '../pipeline/read-windows';
import { readRecordings } from '../pipeline/sources/recording';
import type { StageContext } from '../pipeline/stage';
import { RecordingSet } from '../study/recording-set';
import type { FlowFlags } from './flow-options';
import { warn } from './output';
import { readingOptionsOf } from './reading-options';

export class FlowRun {
  readonly trainers: FlowTrainer[];
  private readonly context: StageContext;
  private readonly surveyed = new Map<string, Promise<RecordingSet>>();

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

  /** All the labelled windows of the recordings. */
  async read({ steps, reading }: FlowTrainer, paths: string[]): Promise<Required<ReadWindows>> {
    const blocks = readRecordings(paths, { ...reading, ...readingOptionsOf(this.flags) }, this.context);
    const { data, warnings } = await readWindows(new Pipeline(steps, this.context), blocks);
    if (!data) throw noWindows();
    return { data, warnings };
  }

  /** Trainers that read files alike share one survey of them. */
  recordings({ reading }: FlowTrainer, paths: string[]): Promise<RecordingSet> {
    const key = JSON.stringify([reading, paths]);
    const options = { ...reading, ...readingOptionsOf(this.flags) };
    const recordings = this.surveyed.get(key) ?? RecordingSet.open(paths, options, this.context);
    this.surveyed.set(key, recordings);
    return recordings;
  }

  async startingModel({ startFrom }: FlowTrainer): Promise<Model | undefined> {
    const path = this.flags.from ?? startFrom;
    return path === undefined ? undefined : loadModel(path);
  }
}
