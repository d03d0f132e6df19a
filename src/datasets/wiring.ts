// Puts a signal's channels in another order, leaves some out, or reverses their leads.
import { range } from '../base/arrays';
import { sharedFloats } from '../base/shared-arrays';
import type { Dataset, ModelInput } from './dataset';

/** Channel i of the result is `signs[i]` times channel `sources[i]` of the signal. A sign of 0 silences it. */
export interface Wiring {
  sources: number[];
  signs: number[];
}

export const wiringOf = (sources: number[]): Wiring => ({ sources, signs: sources.map(() => 1) });

export function isStraight({ sources, signs }: Wiring, channels: number): boolean {
  return sources.length === channels && sources.every((source, place) => source === place && signs[place] === 1);
}

/** The wiring that does `first` and then `second`. */
export function chained(first: Wiring, second: Wiring): Wiring {
  return {
    sources: second.sources.map((source) => first.sources[source]),
    signs: second.sources.map((source, place) => first.signs[source] * second.signs[place]),
  };
}

/** Undoes a wiring that uses every channel once. */
export function inverted({ sources, signs }: Wiring): Wiring {
  const places = range(sources.length).map((channel) => sources.indexOf(channel));
  return { sources: places, signs: places.map((place) => signs[place]) };
}

/** `values` is [samples, channels]. */
export function rewire(
  values: Float32Array,
  channels: number,
  { sources, signs }: Wiring,
  into: Float32Array = sharedFloats((values.length / channels) * sources.length),
): Float32Array {
  for (let row = 0, at = 0; row < values.length; row += channels) {
    for (let i = 0; i < sources.length; i++) into[at++] = signs[i] * values[row + sources[i]];
  }
  return into;
}

/** With fewer channels, the layout and the graph no longer apply. */
export function rewiredInput(input: ModelInput, { sources }: Wiring): ModelInput {
  const { layout: _, graph: __, ...plain } = input;
  return sources.length === input.channels ? input : { ...plain, channels: sources.length };
}

export function rewiredDataset(data: Dataset, wiring?: Wiring): Dataset {
  const { channels } = data.input;
  if (!wiring || isStraight(wiring, channels)) return data;
  const ends = data.chunks.map(() => 0);
  for (let at = 0; at < data.frames.length; at += 2) {
    ends[data.frames[at]] = Math.max(ends[data.frames[at]], data.frames[at + 1] + data.input.samples * channels);
  }
  return {
    ...data,
    input: rewiredInput(data.input, wiring),
    chunks: data.chunks.map((chunk, index) => rewire(chunk.subarray(0, ends[index]), channels, wiring)),
    frames: data.frames.map((value, at) => (at % 2 ? (value / channels) * wiring.sources.length : value)),
  };
}
