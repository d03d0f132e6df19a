// Runs recordings through a pipeline, and says what was lost on the way.
import type { Dataset } from '../datasets/dataset';
import { DatasetBuilder } from '../datasets/dataset-builder';
import { LabelCensus } from '../datasets/label-census';
import { balanced, isLeftOut, type Selection } from '../datasets/selection';
import type { Block } from '../signal/signal';
import type { Pipeline } from './pipeline';

export interface ReadWindows {
  /** Absent when no labelled window came out. */
  data?: Dataset;
  /** Names each label that gave no window. */
  warnings: string[];
}

export interface WindowChoices extends Selection {
  /** Everybody in the study, when the blocks are those of a few. */
  subjectNames?: string[];
}

export async function readWindows(
  pipeline: Pipeline,
  blocks: AsyncIterable<Block>,
  choices: WindowChoices = {},
): Promise<ReadWindows> {
  const census = new LabelCensus(choices.subjectNames?.length);
  async function* noted(): AsyncGenerator<Block> {
    for await (const block of blocks) {
      if (!isLeftOut(choices, block.label)) census.note(block);
      yield block;
    }
  }
  // Labels are left out only after the stages: emg-onset sets its threshold on rest.
  const builder = DatasetBuilder.forSubjects(choices.subjectNames ?? []);
  for await (const window of pipeline.windows(noted())) {
    builder.add(isLeftOut(choices, window.label) ? { ...window, label: undefined } : window);
  }
  const data = builder.size > 0 ? builder.build() : undefined;
  return { data: data && choices.balance ? balanced(data) : data, warnings: census.unlearnt(data) };
}
