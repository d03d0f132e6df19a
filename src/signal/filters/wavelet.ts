// Wavelet denoising (Niu 2024): db7 with symmetric extension, as PyWavelets' wavedec and waverec, and a soft
// universal threshold, median|finest details| / 0.6745 x sqrt(2 ln samples), on every level of details.
import type { Kernel } from './kernel';
import { medianInPlace } from './median';

/** Daubechies' scaling filter with 7 vanishing moments. The wavelet's filter is its mirror, with alternating signs. */
const [H0, H1, H2, H3, H4, H5, H6, H7, H8, H9, H10, H11, H12, H13] = [
  0.07785205408500918, 0.3965393194819173, 0.7291320908462351, 0.4697822874051931, -0.14390600392856498,
  -0.22403618499387498, 0.07130921926683026, 0.08061260915108308, -0.03802993693501441, -0.01657454163066688,
  0.01255099855609984, 0.0004295779729213665, -0.0018016407040474908, 0.00035371379997452024,
];
const TAPS = 14;
const MEDIAN_OF_NORMAL_SIZE = 0.6745;

// The filters' even and odd taps, written out: in a loop over a table they take twice as long.
const evenTaps = (x: Float64Array, at: number, by: number): number =>
  H0 * x[at] +
  H2 * x[at + by] +
  H4 * x[at + 2 * by] +
  H6 * x[at + 3 * by] +
  H8 * x[at + 4 * by] +
  H10 * x[at + 5 * by] +
  H12 * x[at + 6 * by];
const oddTaps = (x: Float64Array, at: number, by: number): number =>
  H1 * x[at] +
  H3 * x[at + by] +
  H5 * x[at + 2 * by] +
  H7 * x[at + 3 * by] +
  H9 * x[at + 4 * by] +
  H11 * x[at + 5 * by] +
  H13 * x[at + 6 * by];

/** Mirrors as often as needed, so a signal may be shorter than the filter. */
function mirrored(index: number, length: number): number {
  const folded = (index < 0 ? -1 - index : index) % (2 * length);
  return folded < length ? folded : 2 * length - 1 - folded;
}

function decompose(signal: Float64Array, padded: Float64Array, smooth: Float64Array, details: Float64Array): void {
  const { length } = signal;
  padded.set(signal, TAPS - 2);
  for (let i = 0; i < TAPS - 2; i++) padded[i] = signal[mirrored(i - TAPS + 2, length)];
  for (let i = length; i < length + TAPS - 1; i++) padded[i + TAPS - 2] = signal[mirrored(i, length)];
  for (let i = 0; i < smooth.length; i++) {
    smooth[i] = evenTaps(padded, 2 * i, 2) + oddTaps(padded, 2 * i + 1, 2);
    details[i] = oddTaps(padded, 2 * i + 12, -2) - evenTaps(padded, 2 * i + 13, -2);
  }
}

function reconstruct(smooth: Float64Array, details: Float64Array, signal: Float64Array): void {
  for (let i = 0; 2 * i < signal.length; i++) {
    signal[2 * i] = evenTaps(smooth, i + 6, -1) + oddTaps(details, i, 1);
    if (2 * i + 1 < signal.length) signal[2 * i + 1] = oddTaps(smooth, i + 6, -1) - evenTaps(details, i, 1);
  }
}

function shrink(details: Float64Array, threshold: number): void {
  for (let i = 0; i < details.length; i++) {
    const value = details[i];
    details[i] = value > threshold ? value - threshold : value < -threshold ? value + threshold : 0;
  }
}

export class WaveletKernel implements Kernel {
  /** The signal, then its approximation at each level. */
  private readonly smooth: Float64Array[];
  private readonly details: Float64Array[] = [];
  private readonly padded: Float64Array;
  private readonly sizes: Float64Array;

  constructor(
    private readonly levels: number,
    private readonly channels: number,
    samples: number,
  ) {
    this.smooth = [new Float64Array(samples)];
    for (let level = 0; level < levels; level++) {
      const length = (this.smooth[level].length + TAPS - 1) >> 1;
      this.smooth.push(new Float64Array(length));
      this.details.push(new Float64Array(length));
    }
    this.padded = new Float64Array(samples + 3 * TAPS);
    this.sizes = new Float64Array(this.details[0].length);
  }

  run(input: Float32Array, output: Float32Array): void {
    const { levels, channels, smooth, details, padded } = this;
    const signal = smooth[0];
    for (let c = 0; c < channels; c++) {
      for (let i = 0; i < signal.length; i++) signal[i] = input[i * channels + c];
      for (let level = 0; level < levels; level++) decompose(smooth[level], padded, smooth[level + 1], details[level]);
      const threshold = this.noiseLevel() * Math.sqrt(2 * Math.log(signal.length));
      for (let level = levels - 1; level >= 0; level--) {
        shrink(details[level], threshold);
        reconstruct(smooth[level + 1], details[level], smooth[level]);
      }
      for (let i = 0; i < signal.length; i++) output[i * channels + c] = signal[i];
    }
  }

  private noiseLevel(): number {
    const { sizes } = this;
    const finest = this.details[0];
    for (let i = 0; i < sizes.length; i++) sizes[i] = Math.abs(finest[i]);
    return medianInPlace(sizes) / MEDIAN_OF_NORMAL_SIZE;
  }
}
