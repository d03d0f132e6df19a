// Finds each channel's neighbours: the channels that pick up the same muscles.
import { range } from '../base/arrays';
import { type Dataset, frameOf, type ModelInput } from '../datasets/dataset';
import { balancedSample } from '../datasets/sampling';
import { addScaled, gram, type Matrix, rowOf, zeros } from '../numeric/matrix';
import { splitChannels } from '../signal/features/extractor';

const NEIGHBOURS = 6;
const SAMPLE_WINDOWS = 120;

function nearestFirst(channels: number, likeness: (channel: number, other: number) => number): number[][] {
  return range(channels).map((channel) =>
    range(channels)
      .filter((other) => other !== channel)
      .sort((a, b) => likeness(channel, b) - likeness(channel, a))
      .slice(0, NEIGHBOURS),
  );
}

/** The correlations between rows, which it centres, and each row's logarithmic level. */
function correlate(rows: Matrix): { correlations: Float64Array; levels: number[] } {
  for (let row = 0; row < rows.rows; row++) {
    const values = rowOf(rows, row);
    let total = 0;
    for (let i = 0; i < values.length; i++) total += values[i];
    for (let i = 0; i < values.length; i++) values[i] -= total / values.length;
  }
  const { data, rows: size } = gram(rows);
  const norms = range(size).map((row) => Math.sqrt(data[row * (size + 1)]) + 1e-30);
  for (let i = 0; i < size; i++) for (let j = 0; j < size; j++) data[i * size + j] /= norms[i] * norms[j];
  return { correlations: data, levels: norms.map(Math.log) };
}

/** From the signal, so it needs no layout: neighbours' samples are correlated, and their levels rise together. */
export function neighboursIn(data: Dataset): number[][] {
  const { channels, samples } = data.input;
  const windows = balancedSample(data, Math.max(SAMPLE_WINDOWS, data.gestures.length));
  const [traces, history] = [zeros(channels, samples), zeros(channels, windows.length)];
  const ofSamples = new Float64Array(channels * channels);
  for (const [place, window] of windows.entries()) {
    splitChannels(frameOf(data, window), traces);
    const { correlations, levels } = correlate(traces);
    addScaled(ofSamples, correlations, 1 / windows.length);
    for (const [channel, level] of levels.entries()) history.data[channel * windows.length + place] = level;
  }
  const ofLevels = correlate(history).correlations;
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
