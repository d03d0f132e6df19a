// Welch's power spectral density as SciPy's defaults give it: half-overlapping Hann segments, each less its mean.
import { mean, range, sum } from '../../base/arrays';
import { type Matrix, rowOf, zeros } from '../../numeric/matrix';
import { dotRows } from '../../numeric/products';

const LONGEST_SEGMENT = 256;

export function welchBins(samples: number): number {
  return Math.floor(Math.min(samples, LONGEST_SEGMENT) / 2) + 1;
}

/** Windows have awkward lengths such as 65, so all channels go through one product with the Fourier basis. */
export class Welch {
  /** [bins x (cosine, sine), segment], with the taper, the scaling and the removal of the mean folded in. */
  private readonly basis: Matrix<Float64Array>;

  constructor(samples: number, sampleRate: number) {
    const length = Math.min(samples, LONGEST_SEGMENT);
    const taper = range(length).map((i) => (length === 1 ? 1 : Math.sin((Math.PI * i) / length) ** 2));
    const energy = sampleRate * sum(taper.map((weight) => weight * weight));
    this.basis = zeros(2 * welchBins(samples), length);
    for (let row = 0; row < this.basis.rows; row++) {
      const bin = Math.floor(row / 2);
      const scale = Math.sqrt((bin === 0 || 2 * bin === length ? 1 : 2) / energy);
      const wave = row % 2 === 0 ? Math.cos : Math.sin;
      const weights = taper.map((weight, i) => scale * weight * wave((2 * Math.PI * bin * i) / length));
      const offset = mean(weights);
      rowOf(this.basis, row).set(weights.map((weight) => weight - offset));
    }
  }

  /** [channels, samples] to [channels, bins], in unit² / Hz. */
  density(signal: Matrix): Float64Array {
    const length = this.basis.columns;
    const hop = Math.ceil(length / 2);
    const segments = Math.floor((signal.columns - length) / hop) + 1;
    const power = new Float64Array((signal.rows * this.basis.rows) / 2);
    for (let segment = 0; segment < segments; segment++) {
      const data = signal.data.subarray(segment * hop);
      const parts = dotRows({ rows: signal.rows, columns: length, data, rowStride: signal.columns }, this.basis).data;
      for (let i = 0; i < power.length; i++) {
        power[i] += (parts[2 * i] * parts[2 * i] + parts[2 * i + 1] * parts[2 * i + 1]) / segments;
      }
    }
    return power;
  }
}
