// Leads from a filtered block back to the block that left the source, so that a cue behind filters records raw signal.
import { type Block, type Signal, sliceBlock } from '../signal/signal';

/** By the memory of the filtered samples, which copies and slices of a message share. It goes when they do. */
const origins = new WeakMap<ArrayBufferLike, Block>();

/** The same samples before any stage, where those are known, and otherwise the block itself. */
export function rawOf(block: Block): Block {
  const origin = origins.get(block.data.buffer);
  if (origin?.stream !== block.stream) return block;
  const from = block.firstSample - origin.firstSample;
  return from >= 0 && from + block.samples <= origin.samples ? sliceBlock(origin, from, from + block.samples) : block;
}

export function noteOrigin(output: Signal, input: Signal): void {
  if (input.kind !== 'block' || output.kind !== 'block' || output.data.buffer === input.data.buffer) return;
  const raw = rawOf(input);
  if (raw.stages.length === 0) origins.set(output.data.buffer, raw);
}
