// Runs stages one after another outside Node-RED.
import { DataFolder } from '../base/data-folder';
import { MyographError } from '../base/errors';
import { parseOptions } from '../base/options';
import type { Dataset } from '../datasets/dataset';
import { DatasetBuilder } from '../datasets/dataset-builder';
import { requireFinite, requireWindow } from '../signal/payload';
import type { Block, Signal, Window } from '../signal/signal';
import type { Stage, StageContext } from './stage';
import { stageDefinition } from './stage-types';

/** A model's `input.stages` are steps too. */
export interface StageStep {
  type: string;
  options?: object;
  /** What errors call it. */
  name?: string;
}

function named<Result>({ name, type }: StageStep, work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    throw error instanceof MyographError ? new MyographError(error.code, `${name ?? type}: ${error.message}`) : error;
  }
}

export class Pipeline {
  private readonly stages: Stage[];

  constructor(
    private readonly steps: StageStep[],
    private readonly context: StageContext = { folder: new DataFolder('.'), notify: () => undefined },
  ) {
    this.stages = steps.map((step) =>
      named(step, () => {
        const definition = stageDefinition(step.type);
        return definition.create(parseOptions(definition.schema, step.options), context);
      }),
    );
  }

  process(input: Signal): Signal[] {
    requireFinite(input);
    return this.from(0, [input]);
  }

  /** Returns what the stages held back, when the source has ended. */
  flush(): Signal[] {
    return this.stages.flatMap((stage, index) => this.from(index + 1, stage.flush?.() ?? []));
  }

  async *windows(blocks: AsyncIterable<Block> | Iterable<Block>): AsyncGenerator<Window> {
    for await (const block of blocks) yield* this.process(block).map(requireWindow);
    yield* this.flush().map(requireWindow);
  }

  /** The labelled windows of a source. */
  dataset(blocks: AsyncIterable<Block> | Iterable<Block>): Promise<Dataset> {
    return DatasetBuilder.collect(this.windows(blocks));
  }

  private from(first: number, inputs: Signal[]): Signal[] {
    let signals = inputs;
    for (let index = first; index < this.stages.length; index++) {
      signals = signals.flatMap((signal) => named(this.steps[index], () => this.stages[index].process(signal)));
      for (const { data } of signals) this.context.noteSignal?.(data.length);
    }
    return signals;
  }
}
