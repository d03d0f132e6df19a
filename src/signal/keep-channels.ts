// Keeps some of a signal's channels, and renumbers whatever refers to them.
import { NO_ELECTRODE } from './channel-list';
import { bufferOf, floatsOf, type Signal } from './signal';

/** Channels go out in the order of `kept`. A graph is dropped, as it was made for all of them. */
export function keepChannels(signal: Signal, kept: readonly number[]): Signal {
  const { channels, layout } = signal;
  const input = floatsOf(signal);
  const values = new Float32Array((input.length / channels) * kept.length);
  for (let start = 0, at = 0; start < input.length; start += channels) {
    for (let i = 0; i < kept.length; i++) values[at++] = input[start + kept[i]];
  }
  const position = new Int32Array(channels).fill(NO_ELECTRODE);
  for (let i = 0; i < kept.length; i++) position[kept[i]] = i;
  const renumber = (list: number[]): number[] => list.map((channel) => position[channel] ?? NO_ELECTRODE);

  const output = { ...signal, data: bufferOf(values), channels: kept.length };
  if (layout) output.layout = { ...layout, cells: renumber(layout.cells) };
  for (const flag of ['leadOff', 'clipped'] as const) {
    const flagged = renumber(signal[flag] ?? []).filter((channel) => channel !== NO_ELECTRODE);
    if (flagged.length > 0) output[flag] = flagged.sort((a, b) => a - b);
    else delete output[flag];
  }
  if (output.kind === 'window') delete output.graph;
  return output;
}
