// Finds each channel's neighbours: the channels that pick up the same muscles.
import { range } from '../base/arrays';
import { type Dataset, frameOf, type ModelInput } from '../datasets/dataset';
import { balancedSample } from '../datasets/sampling';
import { addScaled, zeros32 } from '../numeric/matrix';
import { Traces } from '../numeric/traces';

const NEIGHBOURS = 6;
const SAMPLE_WINDOWS = 120;
/** The same in every window, or a flat channel would seem to rise and fall with all the others. */
const FLAT_LEVEL = 1e-30;

function nearestFirst(channels: number, likeness: (channel: number, other: number) => number): number[][] {
  return range(channels).map((channel) =>
    range(channels)
      .filter((other) => other !== channel)
      .sort((a, b) => likeness(channel, b) - likeness(channel, a))
      .slice(0, NEIGHBOURS),
  );
}

/** The correlations between the channels of [samples, channels], and each channel's logarithmic level. */
function correlate(values: Float32Array, channels: number): { correlations: Float32Array; levels: number[] } {
  const traces = new Traces(values, channels);
  const products = zeros32(channels, channels);
  traces.removeMeans();
  traces.products(products);
  const { data } = products;
  const norms = range(channels).map((channel) => Math.sqrt(data[channel * (channels + 1)]));
  for (let i = 0; i < channels; i++) {
    for (let j = 0; j < channels; j++) data[i * channels + j] /= norms[i] * norms[j] || 1;
  }
  return { correlations: data, levels: norms.map((norm) => Math.log(traces.unit * norm + FLAT_LEVEL)) };
}

/** From the signal, so it needs no layout: neighbours' samples are correlated, and their levels rise together. */
export function neighboursIn(data: Dataset): number[][] {
  const { channels } = data.input;
  const windows = balancedSample(data, Math.max(SAMPLE_WINDOWS, data.gestures.length));
  const history = new Float32Array(windows.length * channels);
  const ofSamples = new Float64Array(channels * channels);
  for (const [place, window] of windows.entries()) {
    const { correlations, levels } = correlate(frameOf(data, window), channels);
    addScaled(ofSamples, correlations, 1 / windows.length);
    history.set(levels, place * channels);
  }
  const ofLevels = correlate(history, channels).correlations;
  return nearestFirst(channels, (a, b) => Math.abs(ofSamples[a * channels + b]) + ofLevels[a * channels + b]);
}

/** Without a layout, channels are taken to lie in a ring, in their order. */
export function neighboursByPlace({ channels, layout }: ModelInput): number[][] {
  const { kind, columns, cells } = layout ?? { kind: 'ring', columns: channels, cells: range(channels) };
  const places = range(channels).map((channel) => cells.indexOf(channel));
  return nearestFirst(channels, (a, b) => {
    const down = Math.floor(places[a] / columns) - Math.floor(places[b] / columns);
    const across = Math.abs((places[a] % columns) - (places[b] % columns));
    return -Math.hypot(down, kind === 'ring' ? Math.min(across, columns - across) : across);
  });
}
