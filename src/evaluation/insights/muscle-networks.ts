// Each gesture's muscle network (Zhong 2023, Fig. 2): how strongly every two channels correlate while it is held.
import { groupBy, range } from '../../base/arrays';
import { type Dataset, frameOf } from '../../datasets/dataset';
import { evenlySpaced } from '../../datasets/sampling';
import { Correlator } from '../../graph/correlation';

const WINDOWS_OF_GESTURE = 16;
/** All 8,128 pairs of 128 channels would draw as a solid disc. */
const EDGES_OF_CHANNEL = 3;

export interface MuscleNetwork {
  gesture: string;
  windows: number;
  channels: number;
  /** The strongest pairs first. Channels count from 0; `correlation` is the mean of its absolute value. */
  edges: { source: number; target: number; correlation: number }[];
}

export function muscleNetworksOf(data: Dataset): MuscleNetwork[] {
  const { channels, samples } = data.input;
  const correlator = new Correlator(channels, samples);
  const byLabel = groupBy(range(data.size), (index) => data.labels[index]);
  return data.gestures.map((gesture, label) => {
    const windows = evenlySpaced(byLabel.get(label) ?? [], WINDOWS_OF_GESTURE);
    const means = new Float64Array(channels * channels);
    for (const index of windows) {
      for (const { source, target, weight = 0 } of correlator.edges(frameOf(data, index), channels - 1)) {
        if (source < target) means[source * channels + target] += weight / windows.length;
      }
    }
    const edges = range(means.length)
      .filter((pair) => means[pair] > 0)
      .sort((a, b) => means[b] - means[a])
      .slice(0, EDGES_OF_CHANNEL * channels)
      .map((pair) => ({ source: Math.floor(pair / channels), target: pair % channels, correlation: means[pair] }));
    return { gesture, windows: windows.length, channels, edges };
  });
}
