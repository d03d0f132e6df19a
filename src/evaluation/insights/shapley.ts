// Shapley values of channels: how a model's outputs change as one window's channels replace another's.
import { range } from '../../base/arrays';
import type { Random } from '../../base/random';
import { addScaled, type Matrix, rowOf, zeros } from '../../numeric/matrix';

/** Up to here every subset of channels is tried. Beyond, sampling more windows gains more than exactness on a few. */
const MOST_EXACT_CHANNELS = 6;

/** Both windows are [..., channels]. */
export interface Exchange {
  predict(window: Float32Array): Float32Array;
  start: Float32Array;
  end: Float32Array;
  channels: number;
}

export const isExact = (channels: number): boolean => channels <= MOST_EXACT_CHANNELS;
export const predictionsNeeded = (channels: number): number => (isExact(channels) ? 2 ** channels : channels + 1);

function copyChannel(source: Float32Array, target: Float32Array, channel: number, channels: number): void {
  for (let at = channel; at < source.length; at += channels) target[at] = source[at];
}

const factorial = (n: number): number => (n > 1 ? n * factorial(n - 1) : 1);

function overAllSubsets({ predict, start, end, channels }: Exchange): Matrix<Float64Array> {
  const membersOf = (subset: number): number[] => range(channels).filter((channel) => subset & (1 << channel));
  const outputs = range(2 ** channels).map((subset) => {
    const mixed = start.slice();
    for (const channel of membersOf(subset)) copyChannel(end, mixed, channel, channels);
    return predict(mixed).slice();
  });
  const values = zeros(channels, outputs[0].length);
  for (const [subset, output] of outputs.entries()) {
    const members = membersOf(subset);
    const weight = (factorial(members.length - 1) * factorial(channels - members.length)) / factorial(channels);
    for (const channel of members) {
      addScaled(rowOf(values, channel), output, weight);
      addScaled(rowOf(values, channel), outputs[subset ^ (1 << channel)], -weight);
    }
  }
  return values;
}

function alongOneOrder({ predict, start, end, channels }: Exchange, random: Random): Matrix<Float64Array> {
  const mixed = start.slice();
  let before = predict(mixed).slice();
  const values = zeros(channels, before.length);
  for (const channel of random.shuffled(range(channels))) {
    copyChannel(end, mixed, channel, channels);
    const after = predict(mixed).slice();
    rowOf(values, channel).set(after);
    addScaled(rowOf(values, channel), before, -1);
    before = after;
  }
  return values;
}

/** [channels, outputs]: exact for few channels, else one unbiased sample. A column adds up to its output's change. */
export function shapleyValues(exchange: Exchange, random: Random): Matrix<Float64Array> {
  return isExact(exchange.channels) ? overAllSubsets(exchange) : alongOneOrder(exchange, random);
}
