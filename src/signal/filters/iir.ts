// Runs second-order sections over all channels, in double precision (transposed direct form II).
import type { Section } from './iir-design';
import type { Kernel } from './kernel';

/** State below this is far under what float32 can show; left alone, it decays into slow subnormal numbers. */
const NEGLIGIBLE = 1e-100;

/** Filters the change since the first sample, which is the same as having seen that sample for ever. */
export class IirKernel implements Kernel {
  private readonly coefficients: Float64Array;
  private readonly dcGain: number;
  /** [sections, channels, 2] */
  private readonly state: Float64Array;
  private readonly first: Float64Array;
  private readonly row: Float64Array;

  constructor(
    sections: readonly Section[],
    private readonly channels: number,
  ) {
    this.coefficients = Float64Array.from(sections.flat());
    this.dcGain = sections.reduce((gain, [b0, b1, b2, a1, a2]) => (gain * (b0 + b1 + b2)) / (1 + a1 + a2), 1);
    this.state = new Float64Array(2 * sections.length * channels);
    this.first = new Float64Array(channels);
    this.row = new Float64Array(channels);
  }

  run(input: Float32Array, output: Float32Array, fresh: boolean): void {
    const { coefficients, channels, dcGain, state, first, row } = this;
    if (fresh) {
      state.fill(0);
      first.set(input.subarray(0, channels));
    }
    for (let start = 0; start < input.length; start += channels) {
      for (let c = 0; c < channels; c++) row[c] = input[start + c] - first[c];
      for (let k = 0, at = 0; k < coefficients.length; k += 5) {
        const b0 = coefficients[k];
        const b1 = coefficients[k + 1];
        const b2 = coefficients[k + 2];
        const a1 = coefficients[k + 3];
        const a2 = coefficients[k + 4];
        for (let c = 0; c < channels; c++, at += 2) {
          const x = row[c];
          const y = b0 * x + state[at];
          state[at] = b1 * x - a1 * y + state[at + 1];
          state[at + 1] = b2 * x - a2 * y;
          row[c] = y;
        }
      }
      for (let c = 0; c < channels; c++) output[start + c] = row[c] + dcGain * first[c];
    }
    for (let i = 0; i < state.length; i++) if (Math.abs(state[i]) < NEGLIGIBLE) state[i] = 0;
  }
}
