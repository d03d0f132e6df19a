// Makes windows from takes, with the stages that the flow has now.
import { setImmediate as nextTurn } from 'node:timers/promises';
import type { Dataset } from '../datasets/dataset';
import { DatasetBuilder } from '../datasets/dataset-builder';
import { Pipeline, type StageStep } from '../pipeline/pipeline';
import type { StageContext } from '../pipeline/stage';
import { requireWindow } from '../signal/payload';
import { type Signal, sliceBlock } from '../signal/signal';
import { type Census, count, newCensus } from './census';
import { loadTake } from './take';

/** Small enough that live signal does not wait. */
const VALUES_A_TURN = 8192;

export interface TakeSource {
  path: string;
  steps: StageStep[];
}

/** Grows take by take during a calibration, so that training can start at once. */
export class TakeWindows {
  readonly builder: DatasetBuilder;
  readonly census: Census = newCensus();
  /** How many takes were too short for a window. */
  empty = 0;
  private readonly added: string[] = [];
  private readonly pipelines = new Map<string, Pipeline>();

  /** `besides` are windows that were collected as they came. */
  constructor(
    private readonly context: StageContext,
    readonly besides?: Dataset,
  ) {
    this.builder = besides ? DatasetBuilder.continuing(besides) : new DatasetBuilder();
  }

  /** Whether these begin with the takes so far, made in the same way. */
  leadsTo(takes: TakeSource[]): boolean {
    return this.added.every((added, index) => added === JSON.stringify(takes[index]));
  }

  async extendTo(takes: TakeSource[]): Promise<void> {
    for (const take of takes.slice(this.added.length)) {
      const key = JSON.stringify(take.steps);
      // One take follows another without a gap, so the filters keep their state.
      const pipeline = this.pipelines.get(key) ?? new Pipeline(take.steps, this.context);
      this.pipelines.set(key, pipeline);
      const before = this.builder.size;
      for (const block of await loadTake(take.path)) {
        const size = Math.ceil(VALUES_A_TURN / block.channels);
        for (let from = 0; from < block.samples; from += size) {
          this.keep(pipeline.process(sliceBlock(block, from, Math.min(from + size, block.samples))));
          await nextTurn();
        }
      }
      this.keep(pipeline.flush());
      if (this.builder.size === before) this.empty++;
      this.added.push(JSON.stringify(take));
    }
  }

  private keep(outputs: Signal[]): void {
    for (const window of outputs.map(requireWindow)) {
      count(this.census, window);
      this.builder.add(window);
    }
  }
}
