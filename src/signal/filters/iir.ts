// Runs second-order sections over all channels, in double precision (transposed direct form II).
import { PIECE_VALUES, streamsWithRoom } from '../../numeric/streams';
import type { Section } from './iir-design';
import type { Kernel } from './kernel';

/** State below this is far under what float32 can show; left alone, it decays into slow subnormal numbers. */
const NEGLIGIBLE = 1e-100;

/** Filters the change since the first sample, which is the same as having seen that sample for ever. */
export class IirKernel implements Kernel {
  private readonly coefficients: Float64Array;
  private readonly dcGain: number;
  /** [sections, 2, channels] */
  private readonly state: Float64Array;
  private readonly first: Float64Array;

  constructor(
    sections: readonly Section[],
    private readonly channels: number,
  ) {
    this.coefficients = Float64Array.from(sections.flat());
    this.dcGain = sections.reduce((gain, [b0, b1, b2, a1, a2]) => (gain * (b0 + b1 + b2)) / (1 + a1 + a2), 1);
    this.state = new Float64Array(2 * sections.length * channels);
    this.first = new Float64Array(channels);
  }

  run(input: Float32Array, output: Float32Array, fresh: boolean): void {
    const { coefficients, channels, dcGain, state, first } = this;
    if (fresh) {
      state.fill(0);
      first.set(input.subarray(0, channels));
    }
    const sections = coefficients.length / 5;
    const [stateAt, firstAt] = [coefficients.length, coefficients.length + state.length];
    const [rowAt, valuesAt] = [firstAt + channels, firstAt + 2 * channels];
    const length = channels * Math.ceil(PIECE_VALUES / channels);
    const { kernels, heap, singles } = streamsWithRoom(8 * valuesAt + 4 * length);
    heap.set(coefficients);
    heap.set(state, stateAt);
    heap.set(first, firstAt);
    for (let start = 0; start < input.length; start += length) {
      const piece = input.subarray(start, start + length);
      singles.set(piece, 2 * valuesAt);
      kernels.filterSections(
        8 * valuesAt,
        piece.length,
        channels,
        0,
        sections,
        8 * stateAt,
        8 * firstAt,
        dcGain,
        8 * rowAt,
      );
      output.set(singles.subarray(2 * valuesAt, 2 * valuesAt + piece.length), start);
    }
    for (let i = 0; i < state.length; i++) state[i] = Math.abs(heap[stateAt + i]) < NEGLIGIBLE ? 0 : heap[stateAt + i];
  }
}
