// What reversed leads and bad electrodes do to a block.
import type { Random } from '../base/random';
import type { Block } from '../signal/signal';
import type { Trouble } from './troubles';

const NOISE_MICROVOLTS = 150;
const HUM_PEAK_MICROVOLTS = 3000;
/** Real hum is distorted and wavers, so a notch leaves some of it. */
const HUM_WAVER = { hz: 1.3, depth: 0.3 };
const FIFTH_HARMONIC = 0.1;
const RAIL_MICROVOLTS = 200_000;

interface Stretch extends Pick<Block, 'channels' | 'samples' | 'sampleRate' | 'firstSample'> {
  mainsHz: number;
}

function humAt(seconds: number, mainsHz: number): number {
  const wave = (hz: number): number => Math.sin(2 * Math.PI * hz * seconds);
  return (1 + HUM_WAVER.depth * wave(HUM_WAVER.hz)) * (wave(mainsHz) + FIFTH_HARMONIC * wave(5 * mainsHz));
}

function faultyValue(fault: Trouble['fault'], value: number, hum: number, random: Random): number {
  if (fault === 'noise') return NOISE_MICROVOLTS * random.normal();
  if (fault === 'hum') return value + HUM_PEAK_MICROVOLTS * hum;
  if (fault === 'rails') return RAIL_MICROVOLTS * Math.max(-1, Math.min(1, 3 * hum));
  return 0;
}

/** Changes `values` in place, and returns the flags that a board would raise. */
export function spoilElectrodes(
  values: Float32Array,
  { channels, samples, sampleRate, firstSample, mainsHz }: Stretch,
  { bad, reversed, fault }: Trouble,
  random: Random,
): Pick<Block, 'leadOff' | 'clipped'> {
  if (bad.length + reversed.length === 0) return {};
  for (let sample = 0; sample < samples; sample++) {
    const row = values.subarray(sample * channels, (sample + 1) * channels);
    const hum = humAt((firstSample + sample) / sampleRate, mainsHz);
    for (const channel of reversed) row[channel] = -row[channel];
    for (const channel of bad) row[channel] = faultyValue(fault, row[channel], hum, random);
  }
  if (bad.length > 0 && fault === 'rails') return { clipped: [...bad] };
  return bad.length > 0 && fault === 'lead-off' ? { leadOff: [...bad] } : {};
}
