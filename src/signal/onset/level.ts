// How active the muscles are: the rectified signal, averaged over channels and over the latest samples.
import { range, sum } from '../../base/arrays';
import { type Block, floatsOf } from '../signal';

export class LevelMeter {
  private readonly latest: Float64Array;
  private total = 0;
  private count = 0;

  constructor(readonly smoothSamples: number) {
    this.latest = new Float64Array(smoothSamples);
  }

  /** One level a sample. An electrode that is off would look like a contraction, so it is left out. */
  measure(block: Block): Float64Array {
    const { latest, smoothSamples } = this;
    const { channels, leadOff } = block;
    const used = range(channels).filter((channel) => !leadOff?.includes(channel));
    const values = floatsOf(block);
    const levels = new Float64Array(block.samples);
    for (let sample = 0; sample < levels.length; sample++) {
      let size = 0;
      for (let i = 0; i < used.length; i++) size += Math.abs(values[sample * channels + used[i]]);
      size /= used.length || 1;
      const slot = this.count++ % smoothSamples;
      this.total += size - latest[slot];
      latest[slot] = size;
      // Summing afresh once a round keeps rounding errors from piling up.
      if (slot === 0) this.total = sum(latest);
      levels[sample] = this.total / Math.min(this.count, smoothSamples);
    }
    return levels;
  }
}
