// What a trained model sees in test windows: a map of its embedding, and the channels that each gesture rests on.
import { groupBy, range, sum } from '../../base/arrays';
import { Random } from '../../base/random';
import { type Dataset, indicesWhere, select, windowOf } from '../../datasets/dataset';
import { balancedSample } from '../../datasets/sampling';
import type { Model, Predictor } from '../../models/model';
import { rowOf, zeros32 } from '../../numeric/matrix';
import { type MuscleNetwork, muscleNetworksOf } from './muscle-networks';
import { isExact, predictionsNeeded, shapleyValues } from './shapley';
import { type TimeRelevance, timeRelevanceOf } from './time-relevance';
import { tsne } from './tsne';

const MAPPED_WINDOWS = 600;
/** The budget for relevance. It is exceeded only to explain every gesture once. */
const PREDICTIONS = 8192;
const PREDICTIONS_OVER_TIME = 4096;
const MAX_PAIRS = 512;
/** The shares of the progress that the map and the relevance of channels take. */
const [MAP_SHARE, RELEVANCE_SHARE] = [0.1, 0.6];

export interface MapPoint {
  gesture: string;
  x: number;
  y: number;
}

export interface GestureRelevance {
  gesture: string;
  /** How often one of its windows, drawn at random, was explained against a window of another gesture. */
  windows: number;
  /** The mean Shapley value of each channel, in probability. */
  channels: number[];
  /** Their sum: the mean rise of the gesture's probability from the other window to its own. */
  change: number;
}

export interface Insights {
  /** The kind of model, and whose test windows it was shown. */
  model: string;
  subjects: string[];
  /** The t-SNE of the embedding; empty if the model has none. */
  embedding: MapPoint[];
  /** Empty unless the test windows hold two of the model's gestures. */
  relevance: GestureRelevance[];
  /** Whether every subset of channels was tried, as against one random order a window. */
  exact: boolean;
  /** For the gestures of `relevance`. */
  overTime?: TimeRelevance[];
  /** For the models that classify from correlations between channels. */
  networks?: MuscleNetwork[];
}

function mapOf(predictor: Predictor, data: Dataset, random: Random): MapPoint[] {
  const windows = balancedSample(data, Math.max(MAPPED_WINDOWS, data.gestures.length));
  if (!predictor.embed || windows.length < 2) return [];
  const points = zeros32(windows.length, predictor.embed(windowOf(data, windows[0])).length);
  for (const [row, index] of windows.entries()) rowOf(points, row).set(predictor.embed(windowOf(data, index)));
  const places = tsne(points, random).data;
  return windows.map((index, row) => ({
    gesture: data.gestures[data.labels[index]],
    x: places[2 * row],
    y: places[2 * row + 1],
  }));
}

function relevanceOf(
  model: Model,
  predictor: Predictor,
  data: Dataset,
  random: Random,
  progress: (fraction: number) => void,
): GestureRelevance[] {
  const { channels } = data.input;
  const byGesture = groupBy(range(data.size), (index) => data.gestures[data.labels[index]]);
  const tallies = model.gestures.flatMap((gesture, output) => {
    const indices = byGesture.get(gesture);
    return indices ? [{ gesture, output, indices, windows: 0, totals: new Float64Array(channels) }] : [];
  });
  if (tallies.length < 2) return [];
  const affordable = Math.min(MAX_PAIRS, PREDICTIONS / predictionsNeeded(channels));
  const rounds = Math.max(1, Math.floor(affordable / Math.ceil(tallies.length / 2)));
  const predict = (window: Float32Array): Float32Array => predictor.predict(window);
  for (let round = 0; round < rounds; round++) {
    const order = random.shuffled(tallies);
    for (let place = 0; place < order.length; place += 2) {
      progress((round + place / order.length) / rounds);
      const pair = [order[place], order[(place + 1) % order.length]];
      const [start, end] = pair.map(({ indices }) => windowOf(data, indices[random.below(indices.length)]));
      const values = shapleyValues({ predict, start, end, channels }, random);
      // Read backwards, the same predictions explain the first window against the second.
      for (const [side, tally] of pair.entries()) {
        tally.windows++;
        for (let channel = 0; channel < channels; channel++) {
          tally.totals[channel] += (side === 0 ? -1 : 1) * rowOf(values, channel)[tally.output];
        }
      }
    }
  }
  return tallies.map(({ gesture, windows, totals }) => {
    const means = Array.from(totals, (total) => total / windows);
    return { gesture, windows, channels: means, change: sum(means) };
  });
}

function overTime(
  model: Model,
  predictor: Predictor,
  data: Dataset,
  relevance: GestureRelevance[],
  random: Random,
): TimeRelevance[] {
  const { context, samples, sampleRate } = data.input;
  return relevance.map(({ gesture, channels: strengths }) => {
    const [label, output] = [data.gestures.indexOf(gesture), model.gestures.indexOf(gesture)];
    const own = indicesWhere(data, (index) => data.labels[index] === label);
    const others = indicesWhere(data, (index) => data.labels[index] !== label);
    const explained = {
      probability: (window: Float32Array) => predictor.predict(window)[output],
      window: windowOf(data, own[Math.floor(own.length / 2)]),
      contrast: () => windowOf(data, others[random.below(others.length)]),
      strengths,
    };
    const found = timeRelevanceOf(explained, PREDICTIONS_OVER_TIME / relevance.length, random);
    return { gesture, lengthMs: (1000 * context * samples) / sampleRate, ...found };
  });
}

/** Blocks its thread. `progress` runs from 0 to 1. */
export function insightsOf(
  model: Model,
  predictor: Predictor,
  data: Dataset,
  seed: number,
  progress: (fraction: number) => void = () => undefined,
): Insights {
  const random = new Random(seed);
  progress(0);
  const embedding = mapOf(predictor, data, random);
  const relevance = relevanceOf(model, predictor, data, random, (fraction) =>
    progress(MAP_SHARE + RELEVANCE_SHARE * fraction),
  );
  const correlates = model.kind === 'connectivity' || model.input.graph?.kind === 'correlation';
  // Electrodes lie differently on each person, so a mean over people would blur the networks.
  const ofFirst = indicesWhere(data, (index) => data.subjects[index] === data.subjects[0]);
  return {
    model: model.kind,
    subjects: [...new Set(data.subjects)].map((subject) => data.subjectNames[subject]),
    embedding,
    relevance,
    exact: isExact(data.input.channels),
    overTime: overTime(model, predictor, data, relevance, random),
    ...(correlates && data.input.channels > 1 && { networks: muscleNetworksOf(select(data, ofFirst)) }),
  };
}
