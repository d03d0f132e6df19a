// A stage's memory of each stream that passes through it.
import type { Block } from './signal';

/** Beyond this, the stream that has been silent longest is forgotten. */
export const MAX_STREAMS = 16;

interface Entry<State> {
  state: State;
  nextSample: number;
  channels: number;
  sampleRate: number;
}

export class StreamStates<State> {
  private readonly entries = new Map<string, Entry<State>>();

  constructor(private readonly start: (first: Block) => State) {}

  /** The state that this block continues, or a new one after a gap or a change of shape. Call once a block. */
  continuedBy(block: Block): State {
    const { stream, channels, sampleRate } = block;
    const known = this.entries.get(stream);
    const continues =
      known?.nextSample === block.firstSample && known.channels === channels && known.sampleRate === sampleRate;
    const state = continues ? known.state : this.start(block);
    this.entries.delete(stream);
    this.entries.set(stream, { state, nextSample: block.firstSample + block.samples, channels, sampleRate });
    if (this.entries.size > MAX_STREAMS) this.entries.delete([...this.entries.keys()][0]);
    return state;
  }
}
