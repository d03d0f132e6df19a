// Makes windows from recordings the way that a model's training windows were made.
import { DataFolder } from '../base/data-folder';
import type { JsonObject } from '../base/json';
import type { Dataset } from '../datasets/dataset';
import { DatasetBuilder } from '../datasets/dataset-builder';
import type { FlowNode } from '../flow/flow-file';
import { optionsOf, stageStepOf } from '../flow/node-options';
import { applySetting } from '../flow/settings';
import type { Model } from '../models/model';
import { trainingSchema } from '../models/options';
import { Pipeline, type StageStep } from '../pipeline/pipeline';
import { type ReadingOptions, readRecordings, recordingSource } from '../pipeline/sources/recording';
import type { Window } from '../signal/signal';
import type { CommonFlags } from './flow-options';
import { warn } from './output';
import { readingOptionsOf } from './reading-options';

export class ModelRun {
  /** The model's own, with any that `--set` changed. */
  readonly trainingOptions: JsonObject;
  private readonly steps: StageStep[];
  private readonly reading: ReadingOptions;

  /** `others` are further nodes that `--set` may change. */
  constructor(
    readonly model: Model,
    flags: CommonFlags,
    others: FlowNode[] = [],
  ) {
    // As nodes with the examples' names, so that one set of --set options serves every command.
    const stages = model.input.stages.map(
      ({ type, options }): FlowNode => ({
        ...options,
        id: '',
        type: `emg-${type}`,
        name: options.kind === 'notch' ? 'mains' : '',
      }),
    );
    const recording: FlowNode = { id: '', type: 'emg-recording' };
    const trainer: FlowNode = { ...model.options, id: '', type: 'emg-trainer' };
    for (const setting of flags.set ?? []) applySetting([recording, ...stages, trainer, ...others], setting);
    this.steps = stages.map(stageStepOf);
    this.reading = { ...optionsOf(recordingSource.schema, recording), ...readingOptionsOf(flags) };
    this.trainingOptions = optionsOf(trainingSchema, trainer) as JsonObject;
  }

  windows(paths: string[]): AsyncIterable<Window> {
    const context = { folder: new DataFolder('.'), notify: warn };
    return new Pipeline(this.steps, context).windows(readRecordings(paths, this.reading, context));
  }

  async dataset(paths: string[]): Promise<Dataset> {
    return DatasetBuilder.collect(this.windows(paths));
  }
}
