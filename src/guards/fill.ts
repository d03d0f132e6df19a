// Stands in for bad channels with a mix of their neighbours, for models that cannot be fitted again on the spot.
import { mean, range } from '../base/arrays';
import type { Reference } from './reference';

const SOURCES = 3;

interface StandIn {
  channel: number;
  sources: number[];
  /** -1 for a neighbour whose leads lie the other way round. */
  signs: number[];
  /** The channel's usual log level over that of its sources. */
  logGain: number;
}

function standInFor(channel: number, { neighbours, examples, meter }: Reference, bad: readonly number[]): StandIn {
  const isGood = (other: number): boolean => !bad.includes(other);
  const near = neighbours[channel].filter(isGood);
  const sources = (near.length > 0 ? near : range(meter.channels).filter(isGood)).slice(0, SOURCES);
  if (examples.length === 0) return { channel, sources, signs: sources.map(() => 1), logGain: 0 };
  const signs = sources.map((source) => {
    const pair = meter.pairs.findIndex((ends) => ends.includes(channel) && ends.includes(source));
    return pair >= 0 && mean(examples.map(({ correlations }) => correlations[pair])) < 0 ? -1 : 1;
  });
  const logGain = mean(examples.map(({ levels }) => levels[channel] - mean(sources.map((source) => levels[source]))));
  return { channel, sources, signs, logGain };
}

function logLevelOf(values: Float32Array, channel: number, channels: number): number {
  let total = 1e-30;
  for (let at = channel; at < values.length; at += channels) total += Math.abs(values[at]);
  return Math.log(total);
}

/** Returns what overwrites the `bad` channels of a window. */
export function fillerOf(reference: Reference, bad: readonly number[]): (values: Float32Array) => void {
  const { channels } = reference.meter;
  const standIns = bad.length < channels ? bad.map((channel) => standInFor(channel, reference, bad)) : [];
  return (values) => {
    for (const { channel, sources, signs, logGain } of standIns) {
      for (let row = 0; row < values.length; row += channels) {
        let total = 0;
        for (let i = 0; i < sources.length; i++) total += signs[i] * values[row + sources[i]];
        values[row + channel] = total;
      }
      // Signals partly cancel in a sum, so its level is set afterwards.
      const wanted = logGain + mean(sources.map((source) => logLevelOf(values, source, channels)));
      const scale = Math.exp(wanted - logLevelOf(values, channel, channels));
      for (let at = channel; at < values.length; at += channels) values[at] *= scale;
    }
  };
}
