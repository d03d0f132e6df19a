// Leads from a filtered block back to the block that left the source, so that a cue behind filters records raw signal.
import { type Block, type Signal, sliceBlock } from '../signal/signal';

const ORIGIN = Symbol('origin');

/**
 * The memory of filtered samples, which copies and slices of a message share. Its origin goes when it does. In a WeakMap,
 * the origin would last one collection longer, and then only a full one could free it.
 */
type Memory = ArrayBufferLike & { [ORIGIN]?: Block };

/** The same samples before any stage, where those are known, and otherwise the block itself. */
export function rawOf(block: Block): Block {
  const origin = (block.data.buffer as Memory)[ORIGIN];
  if (origin?.stream !== block.stream) return block;
  const from = block.firstSample - origin.firstSample;
  return from >= 0 && from + block.samples <= origin.samples ? sliceBlock(origin, from, from + block.samples) : block;
}

export function noteOrigin(output: Signal, input: Signal): void {
  if (input.kind !== 'block' || output.kind !== 'block' || output.data.buffer === input.data.buffer) return;
  const raw = rawOf(input);
  if (raw.stages.length === 0) (output.data.buffer as Memory)[ORIGIN] = raw;
}
