// The graph of one window (Zhong 2023): each channel joined, both ways, to the k that it correlates with most.
import type { Edge } from '../signal/graph-types';

/** Channels are multiplied in tiles of 2 x 4, which loads 6 values for 8 products. */
const TILE = 4;

export class Correlator {
  private readonly width: number;
  /** [width, samples]: each channel with mean 0 and length 1; the rows beyond `channels` stay 0. */
  private readonly series: Float64Array;
  /** [width, width] */
  private readonly strength: Float64Array;

  constructor(
    readonly channels: number,
    readonly samples: number,
  ) {
    this.width = TILE * Math.ceil(channels / TILE);
    this.series = new Float64Array(this.width * samples);
    this.strength = new Float64Array(this.width * this.width);
  }

  /** `values` is [samples, channels]. An edge weighs the absolute Pearson correlation; a flat channel gets none. */
  edges(values: Float32Array, neighbours: number): Edge[] {
    const { channels, width, strength } = this;
    this.normalise(values);
    for (let a = 0; a < width; a += 2) for (let b = a - (a % TILE); b < width; b += TILE) this.multiplyTile(a, b);
    for (let a = 0; a < channels; a++) {
      strength[a * width + a] = 0;
      for (let b = 0; b < a; b++) strength[a * width + b] = strength[b * width + a];
    }
    const weakest = this.weakestKept(neighbours);
    const edges: Edge[] = [];
    for (let source = 0; source < channels; source++) {
      for (let target = 0; target < channels; target++) {
        const weight = strength[source * width + target];
        if (weight > 0 && (weight >= weakest[source] || weight >= weakest[target]))
          edges.push({ source, target, weight });
      }
    }
    return edges;
  }

  private normalise(values: Float32Array): void {
    const { channels, samples, series } = this;
    for (let c = 0; c < channels; c++) {
      const start = c * samples;
      let total = 0;
      for (let i = 0; i < samples; i++) {
        series[start + i] = values[i * channels + c];
        total += series[start + i];
      }
      const mean = total / samples;
      let squares = 0;
      for (let i = start; i < start + samples; i++) squares += (series[i] - mean) * (series[i] - mean);
      const scale = squares > 0 ? 1 / Math.sqrt(squares) : 0;
      for (let i = start; i < start + samples; i++) series[i] = (series[i] - mean) * scale;
    }
  }

  private multiplyTile(a: number, b: number): void {
    const { samples, series, strength, width } = this;
    let s00 = 0;
    let s01 = 0;
    let s02 = 0;
    let s03 = 0;
    let s10 = 0;
    let s11 = 0;
    let s12 = 0;
    let s13 = 0;
    for (let i = a * samples, j = b * samples, end = i + samples; i < end; i++, j++) {
      const x0 = series[i];
      const x1 = series[i + samples];
      const y0 = series[j];
      const y1 = series[j + samples];
      const y2 = series[j + 2 * samples];
      const y3 = series[j + 3 * samples];
      s00 += x0 * y0;
      s01 += x0 * y1;
      s02 += x0 * y2;
      s03 += x0 * y3;
      s10 += x1 * y0;
      s11 += x1 * y1;
      s12 += x1 * y2;
      s13 += x1 * y3;
    }
    const at = a * width + b;
    strength[at] = Math.abs(s00);
    strength[at + 1] = Math.abs(s01);
    strength[at + 2] = Math.abs(s02);
    strength[at + 3] = Math.abs(s03);
    strength[at + width] = Math.abs(s10);
    strength[at + width + 1] = Math.abs(s11);
    strength[at + width + 2] = Math.abs(s12);
    strength[at + width + 3] = Math.abs(s13);
  }

  /** Each channel's k-th strongest correlation. */
  private weakestKept(neighbours: number): Float64Array {
    const { channels, strength, width } = this;
    const weakest = new Float64Array(channels);
    const best = new Float64Array(neighbours);
    for (let a = 0; a < channels; a++) {
      best.fill(0);
      for (let b = 0; b < channels; b++) {
        const value = strength[a * width + b];
        let place = neighbours - 1;
        if (value <= best[place]) continue;
        for (; place > 0 && best[place - 1] < value; place--) best[place] = best[place - 1];
        best[place] = value;
      }
      weakest[a] = best[neighbours - 1];
    }
    return weakest;
  }
}
