// Makes windows from recordings the way that a model's training windows were made.
import { DataFolder } from '../base/data-folder';
import { optionsFromConfig } from '../base/options';
import type { Model } from '../models/model';
import type { FlowNode } from '../pipeline/flow/flow-file';
import { applySetting } from '../pipeline/flow/settings';
import { schemaOf, stepOf } from '../pipeline/flow/trainers';
import { Pipeline } from '../pipeline/pipeline';
import { readRecordings, recordingSource } from '../pipeline/sources/recording';
import type { Window } from '../signal/signal';
import type { CommonFlags } from './flow-options';
import { warn } from './output';
import { readingOptionsOf } from './reading-options';

/** `trainer` holds the model's own options, with any that `--set` changed. */
export function modelWindows(
  model: Model,
  paths: string[],
  flags: CommonFlags,
): { windows: AsyncIterable<Window>; trainer: FlowNode } {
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
  for (const setting of flags.set ?? []) applySetting([recording, ...stages, trainer], setting, schemaOf);

  const context = { folder: new DataFolder('.'), notify: warn };
  const reading = { ...optionsFromConfig(recordingSource.schema, recording), ...readingOptionsOf(flags) };
  const blocks = readRecordings(paths, reading, context);
  return { windows: new Pipeline(stages.map(stepOf), context).windows(blocks), trainer };
}
