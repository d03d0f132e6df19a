// What the guards know of the last 300 ms of signal. The calibration and the live signal are read in the same way.
import { clamp } from '../base/arrays';
import type { ModelInput } from '../datasets/dataset';
import { addScaled } from '../numeric/matrix';
import { samplesIn } from '../signal/signal';
import type { Frame, Meter } from './meter';

export const SPAN_MS = 300;
/** Windows that come faster than this are not all measured, which bounds the cost. */
const TICK_MS = 50;

export interface Reading {
  /** [ORDERS, channels]: the logarithm of the RMS. */
  levels: Float32Array;
  /** The share of each channel's power that is at 50 or at 60 Hz. */
  hum: Float32Array;
  /** One for each of the meter's pairs. */
  correlations: Float32Array;
}

/** `leastPower` gives a flat channel a logarithm. */
export function readingOf(moments: Float64Array, meter: Meter, leastPower: number): Reading {
  const { channels, humAt, pairsAt, pairs } = meter;
  // One allocation, as the calibration holds thousands of readings.
  const all = new Float32Array(humAt + channels + pairs.length);
  const levels = all.subarray(0, humAt);
  const hum = all.subarray(humAt, humAt + channels);
  const correlations = all.subarray(humAt + channels);
  const inverseNorms: number[] = [];
  for (let i = 0; i < humAt; i++) levels[i] = Math.log(moments[i] + leastPower) / 2;
  for (let channel = 0; channel < channels; channel++) {
    const power = moments[channel] + leastPower;
    let strongest = 0;
    for (let at = humAt + channel; at < pairsAt; at += channels) strongest = Math.max(strongest, moments[at]);
    hum[channel] = strongest / power;
    inverseNorms.push(1 / Math.sqrt(power));
  }
  for (let pair = 0; pair < pairs.length; pair++) {
    const correlation = moments[pairsAt + pair] * inverseNorms[pairs[pair][0]] * inverseNorms[pairs[pair][1]];
    correlations[pair] = clamp(correlation, -1, 1);
  }
  return { levels, hum, correlations };
}

/** Averages the measurements of the windows that lie within the span. */
export class RecentMoments {
  private readonly recent: { sample: number; moments: Float64Array }[] = [];
  private readonly tick: number;
  /** From the first to the last start of the windows in one span. */
  readonly reach: number;

  constructor(
    private readonly meter: Meter,
    { samples, sampleRate }: ModelInput,
  ) {
    this.tick = Math.min(samples, samplesIn(TICK_MS, sampleRate));
    this.reach = Math.max(0, samplesIn(SPAN_MS, sampleRate) - samples);
  }

  /** `frame` starts at `sample`. Undefined if it follows the last one too closely to be measured. */
  add(frame: Frame, sample: number): Float64Array | undefined {
    if (sample - (this.recent.at(-1)?.sample ?? -Infinity) < this.tick) return undefined;
    let spent: Float64Array | undefined;
    while (sample - (this.recent[0]?.sample ?? sample) > this.reach) spent = this.recent.shift()?.moments;
    const moments = this.meter.measure(frame, spent);
    this.recent.push({ sample, moments });
    const average = new Float64Array(moments.length);
    for (const part of this.recent) addScaled(average, part.moments, 1 / this.recent.length);
    return average;
  }
}
