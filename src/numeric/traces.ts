// A window's channels in a scratch space of their own, where their statistics are taken eight at a time in float32.
import { groupBy } from '../base/arrays';
import { type KernelScratch, newKernelScratch, roundUp } from './kernels';
import type { Matrix } from './matrix';

/** Values within this power of two from 1 need no unit of their own. */
const PLAIN_EXPONENT = 16;
export const WAVES = 4;

/** Up to four pairs that lie side by side in both of their panels, so that one vector serves them all. */
export interface PairQuad {
  /** The channels of any one of them. */
  first: number;
  second: number;
  members: { pair: number; lane: number }[];
}

export function inQuads(pairs: readonly (readonly [number, number])[]): PairQuad[] {
  const ordered = pairs.map(([a, b], pair) => ({ first: Math.min(a, b), second: Math.max(a, b), pair }));
  const groups = groupBy(ordered, ({ first, second }) => `${first >> 2}/${second >> 3}/${second - first}`);
  return [...groups.values()].map((own) => ({
    first: own[0].first,
    second: own[0].second,
    members: own.map(({ first, pair }) => ({ pair, lane: first & 3 })),
  }));
}

const tracesWithRoom = newKernelScratch();

/** Valid until the next are made. */
export class Traces {
  /** The values are held in this unit, a power of two, so that their squares neither overflow nor vanish. */
  readonly unit: number;
  /** Each difference takes a sample off. */
  length: number;
  private readonly scratch: KernelScratch;
  private readonly width: number;
  /** The indices of the first floats after the traces, and after their products. */
  private readonly productsAt: number;
  private readonly free: number;
  /** Whether the products are those of the traces as they are now. */
  private multiplied = false;

  /** `window` is [samples, channels]. */
  constructor(
    window: Float32Array,
    private readonly channels: number,
    private readonly samples = window.length / channels,
  ) {
    this.length = samples;
    this.width = roundUp(channels, 8);
    this.productsAt = this.width * samples;
    this.free = this.productsAt + this.width ** 2;
    this.scratch = tracesWithRoom(
      4 * (this.free + Math.max(window.length, this.width ** 2, WAVES * (samples + this.width))),
    );
    const { kernels, singles } = this.scratch;
    singles.set(window, this.free);
    const exponent = Math.ceil(Math.log2(kernels.layOut(4 * this.free, channels, samples, 0)));
    this.unit = Math.abs(exponent) <= PLAIN_EXPONENT ? 1 : 2 ** Math.max(-126, Math.min(126, exponent));
    if (this.unit !== 1) kernels.scale(0, this.productsAt, 1 / this.unit);
  }

  removeMeans(): void {
    this.multiplied = false;
    this.scratch.kernels.removeMeans(0, this.width / 8, this.samples, this.length);
  }

  /** Replaces the samples by the steps between them. */
  difference(): void {
    this.multiplied = false;
    this.scratch.kernels.difference(0, this.width / 8, this.samples, this.length--);
  }

  /** [3, channels]: the sums of absolute values, of the steps, and of their steps. Call it before `difference`. */
  magnitudes(): Float32Array {
    return this.sumsByOrder(this.scratch.kernels.sumMagnitudes);
  }

  /** [3, channels]: likewise the sums of squares, but each from the third sample on. */
  squares(): Float32Array {
    return this.sumsByOrder(this.scratch.kernels.sumSquares);
  }

  /** [4, channels]: each channel's sum of products with each of the `waves`, [samples, 4], until the next call. */
  projections(waves: Float32Array): Float32Array {
    const { channels, free } = this;
    const { kernels, singles } = this.scratch;
    const out = free + waves.length;
    singles.set(waves, free);
    kernels.gemmPacked(WAVES, channels, this.samples, 4 * free, 1, WAVES, 0, 4 * out, channels, 0, 0);
    return singles.subarray(out, out + WAVES * channels);
  }

  /** The sum of products of each pair of channels, in the order in which they were given to `inQuads`. */
  pairProducts(quads: readonly PairQuad[], out: Float64Array): void {
    const { samples, width, productsAt, free, multiplied } = this;
    const { kernels, singles } = this.scratch;
    const addressOf = (channel: number): number => 4 * ((channel & -8) * samples + (channel & 7));
    for (const { first, second, members } of quads) {
      const lane = first & 3;
      if (multiplied) {
        const corner = productsAt + (second - lane) * width + first - lane;
        for (const member of members) out[member.pair] = singles[corner + member.lane * (width + 1)];
      } else {
        kernels.sumProducts(addressOf(first - lane), addressOf(second) - 4 * lane, samples, 4 * free);
        for (const member of members) out[member.pair] = singles[free + member.lane];
      }
    }
  }

  /** Fills `out` with each two channels' sum of products. */
  products(out: Matrix<Float32Array>): void {
    const { channels, width, productsAt, free } = this;
    const { kernels, singles } = this.scratch;
    singles.fill(0, productsAt, free);
    kernels.multiplyPanels(channels, channels, this.samples, 0, 0, 4 * productsAt, width, true);
    kernels.mirror(channels, 4 * productsAt, width);
    this.multiplied = true;
    if (width > channels) kernels.copyRows(channels, channels, 4 * productsAt, width, 1, 4 * free, channels);
    const start = width > channels ? free : productsAt;
    out.data.set(singles.subarray(start, start + channels * channels));
  }

  /** Valid until the next call. */
  private sumsByOrder(kernel: (...values: number[]) => void): Float32Array {
    const { channels, width, free } = this;
    const { kernels, singles } = this.scratch;
    kernel(0, width / 8, this.samples, 4 * free);
    kernels.copyRows(3, channels, 4 * free, width, 1, 4 * free, channels);
    return singles.subarray(free, free + 3 * channels);
  }
}
