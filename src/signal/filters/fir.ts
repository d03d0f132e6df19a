// Runs a causal FIR filter over all channels.
import type { Kernel } from './kernel';

/** Samples of one channel that are filtered at a time; a multiple of 4. */
const STRIP = 256;

export class FirKernel implements Kernel {
  private readonly reversedTaps: Float64Array;
  /** [channels, order]: the latest inputs, oldest first. */
  private readonly history: Float32Array;
  private readonly line: Float64Array;
  private readonly filtered = new Float64Array(STRIP);

  constructor(
    taps: readonly number[],
    private readonly channels: number,
  ) {
    this.reversedTaps = Float64Array.from(taps).reverse();
    this.history = new Float32Array(channels * (taps.length - 1));
    this.line = new Float64Array(taps.length - 1 + STRIP);
  }

  run(input: Float32Array, output: Float32Array, fresh: boolean): void {
    const { channels, history, line, filtered } = this;
    const order = this.reversedTaps.length - 1;
    if (fresh) for (let c = 0; c < channels; c++) history.fill(input[c], c * order, (c + 1) * order);
    for (let start = 0; start < input.length; start += STRIP * channels) {
      const count = Math.min(STRIP, (input.length - start) / channels);
      for (let c = 0; c < channels; c++) {
        for (let i = 0; i < order; i++) line[i] = history[c * order + i];
        for (let i = 0; i < count; i++) line[order + i] = input[start + i * channels + c];
        convolve(this.reversedTaps, line, filtered, count);
        for (let i = 0; i < count; i++) output[start + i * channels + c] = filtered[i];
        for (let i = 0; i < order; i++) history[c * order + i] = line[count + i];
      }
    }
  }
}

/** Makes four outputs at a time, so that each tap and each input is loaded once for all four. */
function convolve(reversedTaps: Float64Array, line: Float64Array, filtered: Float64Array, count: number): void {
  for (let i = 0; i < count; i += 4) {
    let y0 = 0;
    let y1 = 0;
    let y2 = 0;
    let y3 = 0;
    let x0 = line[i];
    let x1 = line[i + 1];
    let x2 = line[i + 2];
    for (let k = 0; k < reversedTaps.length; k++) {
      const tap = reversedTaps[k];
      const x3 = line[i + k + 3];
      y0 += tap * x0;
      y1 += tap * x1;
      y2 += tap * x2;
      y3 += tap * x3;
      x0 = x1;
      x1 = x2;
      x2 = x3;
    }
    filtered[i] = y0;
    filtered[i + 1] = y1;
    filtered[i + 2] = y2;
    filtered[i + 3] = y3;
  }
}
