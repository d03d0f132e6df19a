// The steps of Xu 2024 that change amplitude without regard to frequency. Values are [samples, channels].

export function rectify(input: Float32Array, output: Float32Array): void {
  for (let i = 0; i < input.length; i++) output[i] = Math.abs(input[i]);
}

export function removeMean(input: Float32Array, output: Float32Array, channels: number): void {
  for (let c = 0; c < channels; c++) {
    let total = 0;
    for (let i = c; i < input.length; i += channels) total += input[i];
    const mean = (total * channels) / input.length;
    for (let i = c; i < input.length; i += channels) output[i] = input[i] - mean;
  }
}

/** In each channel, a value whose size exceeds mean|x| + `deviations` SD becomes mean|x|. */
export function replaceOutliers(input: Float32Array, output: Float32Array, channels: number, deviations: number): void {
  const samples = input.length / channels;
  for (let c = 0; c < channels; c++) {
    let total = 0;
    let size = 0;
    let squares = 0;
    for (let i = c; i < input.length; i += channels) {
      // Measured from the first sample, so that a large offset costs no precision.
      const change = input[i] - input[c];
      total += change;
      squares += change * change;
      size += Math.abs(input[i]);
    }
    const meanSize = size / samples;
    const limit = meanSize + deviations * Math.sqrt(Math.max(0, squares / samples - (total / samples) ** 2));
    for (let i = c; i < input.length; i += channels) output[i] = Math.abs(input[i]) > limit ? meanSize : input[i];
  }
}

/** At each sample the lowest channel becomes 0 and the highest 1. Equal channels all become 0. */
export function rescaleAcrossChannels(input: Float32Array, output: Float32Array, channels: number): void {
  for (let start = 0; start < input.length; start += channels) {
    let lowest = input[start];
    let highest = lowest;
    for (let i = start + 1; i < start + channels; i++) {
      if (input[i] < lowest) lowest = input[i];
      if (input[i] > highest) highest = input[i];
    }
    const scale = highest > lowest ? 1 / (highest - lowest) : 0;
    for (let i = start; i < start + channels; i++) output[i] = (input[i] - lowest) * scale;
  }
}
