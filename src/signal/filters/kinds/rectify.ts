// Full-wave rectification: each value becomes its size.
import { defineFilter } from '../definition';

export function absoluteValues(input: Float32Array, output: Float32Array): void {
  for (let i = 0; i < input.length; i++) output[i] = Math.abs(input[i]);
}

export const rectify = defineFilter({
  title: 'Rectify',
  worksOn: 'streams and windows',
  options: {},
  design: () => ({ kernel: () => ({ run: absoluteValues }) }),
});
