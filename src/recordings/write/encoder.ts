// What a writer asks of a file format.
import type { Block } from '../../signal/signal';

export interface WriterOptions {
  /** BDF+ holds values up to this size, in the signal's unit. By default it is chosen from the unit and the first block. */
  range?: number;
  notify?(text: string): void;
}

export interface Encoder {
  /** `gap` samples are missing before the block. Where it starts a take, the result makes that take void. */
  add(block: Block, gap: number, startsTake: boolean): (() => void) | undefined;
  finish?(): void;
}
