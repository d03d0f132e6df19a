// Adds up the motor units' potentials, each of which may reach into the next block.
import { streamsWithRoom } from '../numeric/streams';
import type { Potential } from './anatomy';

export class PotentialSum {
  /** What the potentials that have begun will add after the last block. */
  private readonly tail: Float32Array;
  private begun: { start: number; potential: Potential }[] = [];

  /** `length` counts the values of one potential, over all channels. */
  constructor(length: number) {
    this.tail = new Float32Array(length);
  }

  /** `start` is a place in the next block. */
  add(start: number, potential: Potential): void {
    this.begun.push({ start, potential });
  }

  /** The next block of so many values. Valid until another of the streams' kernels is called. */
  take(length: number): Float32Array {
    const { tail } = this;
    const [gainsAt, waveAt] = [length + tail.length, length + 2 * tail.length];
    const { kernels, singles } = streamsWithRoom(4 * (waveAt + tail.length));
    singles.fill(0, tail.length, gainsAt).set(tail);
    for (const { start, potential } of this.begun) {
      const { wave, columnGains } = potential;
      singles.set(wave, waveAt);
      singles.set(columnGains, gainsAt);
      kernels.addOuterProduct(4 * start, 4 * waveAt, wave.length, 4 * gainsAt, columnGains.length);
    }
    this.begun = [];
    tail.set(singles.subarray(length, gainsAt));
    return singles.subarray(0, length);
  }
}
