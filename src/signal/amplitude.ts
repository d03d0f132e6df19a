// How hard the muscles work in a window.

/** The mean absolute value of each channel, summed over channels. `values` is [rows, channels]. */
export function amplitudeOf(values: Float32Array, channels: number): number {
  // Four sums run side by side, as a single one would wait on itself.
  let first = 0;
  let second = 0;
  let third = 0;
  let fourth = 0;
  let i = 0;
  for (; i < values.length % 4; i++) first += Math.abs(values[i]);
  for (; i < values.length; i += 4) {
    first += Math.abs(values[i]);
    second += Math.abs(values[i + 1]);
    third += Math.abs(values[i + 2]);
    fourth += Math.abs(values[i + 3]);
  }
  return ((first + second + third + fourth) * channels) / values.length;
}
