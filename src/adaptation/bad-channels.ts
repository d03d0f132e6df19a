// Finds the channels of unlabelled signal that carry no muscle activity, before the order of the electrodes is known.
import { mean, median, range } from '../base/arrays';
import type { Stretches } from '../datasets/stretches';
import { rowOf } from '../numeric/matrix';
import type { Reference } from './reference';

/** Flat: this far below the calibration's quietest channel at its quietest. */
const FLAT_RATIO = 0.1;
/** Noise or hum: its level follows the gestures this much less than that of the calibration's steadiest channel. */
const STEADY_RATIO = 0.35;
/** With less change in log amplitude on the middle channel, nothing moved, and every channel is steady. */
const LEAST_CHANGE = 0.2;

const deviationOf = (values: number[]): number => {
  const centre = mean(values);
  return Math.sqrt(mean(values.map((value) => (value - centre) ** 2)));
};

/** For each channel, the mean absolute value of each successive `samples`. */
function levelsOf(values: Float32Array, channels: number, samples: number): number[][] {
  const pieces = range(Math.floor(values.length / channels / samples));
  return range(channels).map((channel) =>
    pieces.map((piece) => {
      let total = 0;
      for (let row = piece * samples; row < (piece + 1) * samples; row++)
        total += Math.abs(values[row * channels + channel]);
      return total / samples;
    }),
  );
}

export function findBadChannels({ values }: Stretches, { space, means }: Reference): number[] {
  const { channels } = space.input;
  const calibrated = range(channels).map((channel) => range(means.rows).map((label) => rowOf(means, label)[channel]));
  const levels = levelsOf(values, channels, 2 * space.samples);
  const floor = FLAT_RATIO * Math.exp(Math.min(...calibrated.map((own) => Math.min(...own))));
  const changes = levels.map((own) => deviationOf(own.map((level) => Math.log(level + floor))));
  const usual = calibrated.map(deviationOf);
  const least =
    median(changes) < LEAST_CHANGE ? 0 : (STEADY_RATIO * median(changes) * Math.min(...usual)) / median(usual);
  const flat = (channel: number): boolean => mean(levels[channel].map((level) => Number(level <= floor))) > 0.75;
  return range(channels).filter((channel) => flat(channel) || changes[channel] < least);
}
