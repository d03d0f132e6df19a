// Applies one filter: to a stream with its state kept, or to each window of a context by itself.
import { MyographError } from '../../base/errors';
import { type Block, floatsOf, type Signal, type Window } from '../signal';
import { StreamStates } from '../stream-states';
import type { DesignedFilter } from './design';
import type { Kernel } from './kernel';

const sameShape = (a: Window, b: Window): boolean =>
  a.channels === b.channels && a.samples === b.samples && a.sampleRate === b.sampleRate && a.context === b.context;

export class SignalFilter {
  private readonly streams: StreamStates<{ kernel: Kernel; fresh: boolean }>;
  private previous?: { window: Window; output: Float32Array; kernel: Kernel };

  constructor(private readonly filter: DesignedFilter) {
    this.streams = new StreamStates((first) => ({ kernel: filter.kernel(first), fresh: true }));
  }

  apply(signal: Signal): Float32Array {
    return signal.kind === 'block' ? this.applyToBlock(signal) : this.applyToWindow(signal);
  }

  private applyToBlock(block: Block): Float32Array {
    if (this.filter.worksOn === 'windows') {
      throw new MyographError(
        'BAD_INPUT',
        `The ${this.filter.kind} filter works on windows, but got a stream. Wire it after emg-window.`,
      );
    }
    const stream = this.streams.continuedBy(block);
    const output = new Float32Array(block.samples * block.channels);
    stream.kernel.run(floatsOf(block), output, stream.fresh);
    stream.fresh = false;
    return output;
  }

  private applyToWindow(window: Window): Float32Array {
    const previous = this.previous && sameShape(this.previous.window, window) ? this.previous : undefined;
    const kernel = previous?.kernel ?? this.filter.kernel(window);
    const input = floatsOf(window);
    const output = new Float32Array(input.length);
    const length = window.samples * window.channels;
    // A context usually repeats all but the oldest window of the one before.
    const overlap = input.length - length;
    const repeats = previous && window.data.compare(previous.window.data, 4 * length, undefined, 0, 4 * overlap) === 0;
    if (repeats) output.set(previous.output.subarray(length));
    for (let start = repeats ? overlap : 0; start < input.length; start += length) {
      kernel.run(input.subarray(start, start + length), output.subarray(start, start + length), true);
    }
    this.previous = { window, output, kernel };
    return output;
  }
}
