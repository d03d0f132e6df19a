// Which stretch of which channel makes one window look like its gesture (Niu 2024, Figs. 6 and 7): sampled Shapley values.
import { range } from '../../base/arrays';
import type { Random } from '../../base/random';
import { evenlySpaced } from '../../datasets/sampling';

const STRETCHES = 10;
const MOST_CHANNELS = 8;
const TRACE_POINTS = 250;

export interface TimeRelevance {
  gesture: string;
  /** With a context, of its windows laid end to end. */
  lengthMs: number;
  /** How many random orders the values are the mean of. */
  orders: number;
  /** `trace` is the model's input, thinned out; `relevance` has a value for each equal stretch, in probability. */
  channels: { channel: number; trace: number[]; relevance: number[] }[];
  /** The value of the channels that are not shown, taken together. */
  others: number;
}

export interface Explained {
  /** The gesture's probability. */
  probability(window: Float32Array): number;
  /** [samples, channels] */
  window: Float32Array;
  /** Draws a window of another gesture. */
  contrast(): Float32Array;
  /** For each channel, how much the gesture rests on it. The strongest are followed through time. */
  strengths: number[];
}

export function timeRelevanceOf(
  { probability, window, contrast, strengths }: Explained,
  predictions: number,
  random: Random,
): Omit<TimeRelevance, 'gesture' | 'lengthMs'> {
  const width = strengths.length;
  const samples = window.length / width;
  const stretches = Math.min(STRETCHES, samples);
  const ranked = range(width).sort((a, b) => Math.abs(strengths[b]) - Math.abs(strengths[a]));
  const [shown, hidden] = [ranked.slice(0, MOST_CHANNELS).sort((a, b) => a - b), ranked.slice(MOST_CHANNELS)];
  const edge = (stretch: number): number => Math.round((stretch * samples) / stretches);
  const parts = [
    ...shown.flatMap((channel) =>
      range(stretches).map((at) => ({ channels: [channel], from: edge(at), to: edge(at + 1) })),
    ),
    { channels: hidden, from: 0, to: samples },
  ];
  const orders = Math.max(1, Math.floor(predictions / (parts.length + 1)));
  const values = parts.map(() => 0);
  for (let order = 0; order < orders; order++) {
    const mixed = contrast().slice();
    let before = probability(mixed);
    for (const part of random.shuffled(parts.keys())) {
      const { channels, from, to } = parts[part];
      for (let row = from; row < to; row++) {
        for (const channel of channels) mixed[row * width + channel] = window[row * width + channel];
      }
      const after = probability(mixed);
      values[part] += (after - before) / orders;
      before = after;
    }
  }
  const rows = evenlySpaced(range(samples), TRACE_POINTS);
  return {
    orders,
    channels: shown.map((channel, at) => ({
      channel,
      trace: rows.map((row) => Number(window[row * width + channel].toPrecision(4))),
      relevance: values.slice(at * stretches, (at + 1) * stretches),
    })),
    others: values[parts.length - 1],
  };
}
