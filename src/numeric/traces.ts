// A window's channels in the kernels' scratch space, where their statistics are taken eight at a time in float32.
import { groupBy } from '../base/arrays';
import { kernelsWithRoom, roundUp, type Scratch } from './kernels';
import type { Matrix } from './matrix';

/** Values within this power of two from 1 need no unit of their own. */
const PLAIN_EXPONENT = 16;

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

  /** Each channel's sum of squares from the third sample on; then that of its steps, and of theirs. Until the next call. */
  squares(): Float32Array {
    const { channels, width, free } = this;
    const { kernels, singles } = this.scratch;
    kernels.sumSquares(0, width / 8, this.samples, 4 * free);
    kernels.copyRows(3, channels, 4 * free, width, 1, 4 * free, channels);
    return singles.subarray(free, free + 3 * channels);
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

  /** The sum of products of each pair of channels, in the order in which they were given to `inQuads`. */
  pairProducts(quads: readonly PairQuad[], out: Float64Array): void {
    const { samples, free } = this;
    const { kernels, singles } = this.scratch;
    const addressOf = (channel: number): number => 4 * ((channel & -8) * samples + (channel & 7));
    for (const { first, second, members } of quads) {
      const lane = first & 3;
      kernels.sumProducts(addressOf(first - lane), addressOf(second) - 4 * lane, samples, 4 * free);
      for (const member of members) out[member.pair] = singles[free + member.lane];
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
