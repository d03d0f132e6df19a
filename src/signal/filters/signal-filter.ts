// Applies one filter: to a stream with its state kept, or to each window of a context by itself.
import { MyographError } from '../../base/errors';
import { type Block, floatsOf, type Signal, type Window } from '../signal';
import { StreamStates } from '../stream-states';
import { rectify, removeMean, replaceOutliers, rescaleAcrossChannels } from './amplitude';
import { type FilterSettings, sectionsOf, tapsOf } from './design';
import { FirKernel } from './fir';
import { IirKernel } from './iir';
import type { Kernel } from './kernel';
import { WaveletKernel } from './wavelet';

/** On a stream, their results would depend on how it is cut into blocks. */
const WINDOW_KINDS: readonly string[] = ['demean', 'outliers', 'wavelet'];

function kernelFor(settings: FilterSettings, { channels, samples, sampleRate }: Signal): Kernel {
  switch (settings.kind) {
    case 'rectify':
      return { run: rectify };
    case 'demean':
      return { run: (input, output) => removeMean(input, output, channels) };
    case 'outliers':
      return { run: (input, output) => replaceOutliers(input, output, channels, settings.deviations) };
    case 'rescale':
      return { run: (input, output) => rescaleAcrossChannels(input, output, channels) };
    case 'wavelet':
      return new WaveletKernel(settings.levels, channels, samples);
    case 'fir':
      return new FirKernel(tapsOf(settings, sampleRate), channels);
    case 'envelope': {
      const lowPass = new IirKernel(sectionsOf(settings, sampleRate), channels);
      return {
        run(input: Float32Array, output: Float32Array, fresh: boolean): void {
          rectify(input, output);
          lowPass.run(output, output, fresh);
        },
      };
    }
    default:
      return new IirKernel(sectionsOf(settings, sampleRate), channels);
  }
}

const sameShape = (a: Window, b: Window): boolean =>
  a.channels === b.channels && a.samples === b.samples && a.sampleRate === b.sampleRate && a.context === b.context;

export class SignalFilter {
  private readonly streams: StreamStates<{ kernel: Kernel; fresh: boolean }>;
  private previous?: { window: Window; output: Float32Array; kernel: Kernel };

  constructor(private readonly settings: FilterSettings) {
    this.streams = new StreamStates((first) => ({ kernel: kernelFor(settings, first), fresh: true }));
  }

  apply(signal: Signal): Float32Array {
    return signal.kind === 'block' ? this.applyToBlock(signal) : this.applyToWindow(signal);
  }

  private applyToBlock(block: Block): Float32Array {
    if (WINDOW_KINDS.includes(this.settings.kind)) {
      throw new MyographError(
        'BAD_INPUT',
        `The ${this.settings.kind} filter works on windows, but got a stream. Wire it after emg-window.`,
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
    const kernel = previous?.kernel ?? kernelFor(this.settings, window);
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
