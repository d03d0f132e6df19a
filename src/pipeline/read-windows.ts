// Runs recordings through a pipeline, and says what was lost on the way.
import type { Dataset } from '../datasets/dataset';
import { LabelCensus } from '../datasets/label-census';
import type { Block } from '../signal/signal';
import type { Pipeline } from './pipeline';

export interface ReadWindows {
  data: Dataset;
  /** Names each label that gave no window. */
  warnings: string[];
}

export async function readWindows(pipeline: Pipeline, blocks: AsyncIterable<Block>): Promise<ReadWindows> {
  const census = new LabelCensus();
  async function* noted(): AsyncGenerator<Block> {
    for await (const block of blocks) {
      census.note(block);
      yield block;
    }
  }
  const data = await pipeline.dataset(noted());
  return { data, warnings: census.unlearnt(data) };
}
