// How hard the muscles work in a window.

/** The mean absolute value of each channel, summed over channels. `values` is [rows, channels]. */
export function amplitudeOf(values: Float32Array, channels: number): number {
  let total = 0;
  for (let i = 0; i < values.length; i++) total += Math.abs(values[i]);
  return (total * channels) / values.length;
}
