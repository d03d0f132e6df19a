// A window's channels in the kernels' scratch space, where their statistics are taken eight at a time in float32.
import { kernelsWithRoom, roundUp, type Scratch } from './kernels';
import type { Matrix } from './matrix';

/** Values within this power of two from 1 need no unit of their own. */
const PLAIN_EXPONENT = 16;

/** Valid until another kernel is called. */
export class Traces {
  /** The values are held in this unit, a power of two, so that their squares neither overflow nor vanish. */
  readonly unit: number;
  /** Each difference takes a sample off. */
  length: number;
  private readonly scratch: Scratch;
  private readonly width: number;
  /** The index of the first float after the traces. */
  private readonly free: number;

  /** `window` is [samples, channels]. */
  constructor(
    window: Float32Array,
    private readonly channels: number,
    private readonly samples = window.length / channels,
  ) {
    this.length = samples;
    this.width = roundUp(channels, 8);
    this.free = this.width * samples;
    this.scratch = kernelsWithRoom(
      4 * (this.free + Math.max(window.length, this.width ** 2, 8 * (samples + this.width))),
    );
    const { kernels, singles } = this.scratch;
    singles.set(window, this.free);
    kernels.pack(samples, channels, 4 * this.free, channels, 1, 0);
    const exponent = Math.ceil(Math.log2(kernels.largestMagnitude(0, this.free)));
    this.unit = Math.abs(exponent) <= PLAIN_EXPONENT ? 1 : 2 ** Math.max(-126, Math.min(126, exponent));
    if (this.unit !== 1) kernels.scale(0, this.free, 1 / this.unit);
  }

  removeMeans(): void {
    this.scratch.kernels.removeMeans(0, this.width / 8, this.samples, this.length);
  }

  /** Replaces the samples by the steps between them. */
  difference(): void {
    this.scratch.kernels.difference(0, this.width / 8, this.samples, this.length--);
  }

  /** Each channel's sum of absolute values, until the next call. */
  magnitudes(): Float32Array {
    const { scratch, free } = this;
    scratch.kernels.sumMagnitudes(0, this.width / 8, this.samples, 4 * free);
    return scratch.singles.subarray(free, free + this.channels);
  }

  /** Each channel's sum of squares from the sample `first` on, until the next call. */
  squares(first: number): Float32Array {
    const { scratch, free } = this;
    scratch.kernels.sumSquares(0, this.width / 8, this.samples, first, 4 * free);
    return scratch.singles.subarray(free, free + this.channels);
  }

  /** [8, channels]: each channel's sum of products with each of the `waves`, [samples, 8], until the next call. */
  projections(waves: Float32Array): Float32Array {
    const { channels, free } = this;
    const { kernels, singles } = this.scratch;
    const out = free + waves.length;
    singles.set(waves, free);
    singles.fill(0, out, out + 8 * channels);
    kernels.multiplyPanels(8, channels, this.samples, 4 * free, 0, 4 * out, channels, false);
    return singles.subarray(out, out + 8 * channels);
  }

  /** The sum of products of each pair of channels. Only the blocks of 8 x 8 that hold a pair are computed. */
  pairProducts(pairs: readonly (readonly [number, number])[], out: Float64Array): void {
    const { samples, width, free } = this;
    const { kernels, singles } = this.scratch;
    const done = new Uint8Array(width * (width / 64));
    singles.fill(0, free, free + width * width);
    for (let pair = 0; pair < pairs.length; pair++) {
      const a = pairs[pair][0];
      const b = pairs[pair][1];
      const block = (a >> 3) * (width / 8) + (b >> 3);
      const sums = free + 64 * block;
      if (!done[block])
        kernels.multiplyPanels(8, 8, samples, 4 * (a & -8) * samples, 4 * (b & -8) * samples, 4 * sums, 8, false);
      done[block] = 1;
      out[pair] = singles[sums + 8 * (a & 7) + (b & 7)];
    }
  }

  /** Fills `out` with each two channels' sum of products. */
  products(out: Matrix<Float32Array>): void {
    const { channels, width, free } = this;
    const { kernels, singles } = this.scratch;
    singles.fill(0, free, free + width * width);
    kernels.multiplyPanels(channels, channels, this.samples, 0, 0, 4 * free, width, true);
    kernels.mirror(channels, 4 * free, width);
    if (width > channels) kernels.copyRows(channels, channels, 4 * free, width, 1, 4 * free, channels);
    out.data.set(singles.subarray(free, free + channels * channels));
  }
}
