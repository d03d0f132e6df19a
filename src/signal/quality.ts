// Finds the channels that cannot be trusted in a stretch of signal, and measures how active each is.
import { setTimeout as sleep } from 'node:timers/promises';
import { argMax, mean } from '../base/arrays';
import { dot } from '../numeric/matrix';
import { type Block, floatsOf } from './signal';

/** Enough to tell 50 Hz from 60 Hz and from the muscle's own activity. */
export const QUALITY_MS = 1000;

export const MAINS_HZ = [50, 60];
/** Flat: this far below the middle channel's RMS. */
const FLAT_RATIO = 0.02;
/** Clipping: this share of the samples sits on the greatest or the least value. */
const PINNED_SHARE = 0.02;
/** With fewer steps between its extremes, a quiet channel often meets them by chance. */
const MIN_STEPS = 32;
/** Hum: this share of the power is at the mains frequency. */
const HUM_SHARE = 0.8;
/** Hum stands out with this mean share of the power, and this many times that at the other mains frequency. */
const CLEAR_SHARE = 0.1;
const CLEAR_RATIO = 10;
/** Less than a millisecond of work. */
const VALUES_BETWEEN_PAUSES = 2 ** 14;

export type Fault = 'leadOff' | 'flat' | 'clipping' | 'hum';

export interface Quality {
  /** Channels, counting from 0. Each is under the first fault that fits it, as that is the cause of any other. */
  faults: Record<Fault, number[]>;
  /** Whichever of 50 and 60 is stronger. */
  mainsHz: number;
  /** The same, but only if it clearly stands out. */
  humHz?: number;
}

export function channelOf(block: Block, channel: number): Float32Array {
  const values = floatsOf(block);
  const { samples, channels } = block;
  const picked = new Float32Array(samples);
  for (let i = 0; i < samples; i++) picked[i] = values[i * channels + channel];
  return picked;
}

/** Takes out the best straight line, since an electrode's offset and drift can dwarf the muscle. */
export function detrended(values: Float32Array): Float64Array {
  const count = values.length;
  const middle = (count - 1) / 2;
  let total = 0;
  let moment = 0;
  for (let i = 0; i < count; i++) {
    total += values[i];
    moment += values[i] * (i - middle);
  }
  const slope = count > 1 ? (12 * moment) / (count * (count * count - 1)) : 0;
  const offset = total / count;
  const rest = new Float64Array(count);
  for (let i = 0; i < count; i++) rest[i] = values[i] - offset - slope * (i - middle);
  return rest;
}

export function rmsOf(values: Float64Array): number {
  let energy = 0;
  for (let i = 0; i < values.length; i++) energy += values[i] * values[i];
  return Math.sqrt(energy / values.length);
}

/** Returns what measures a sine's power at one frequency. The Hann taper forgives mains that is a little off. */
function toneMeter(frequencyHz: number, { samples, sampleRate }: Block): (values: Float64Array) => number {
  if (frequencyHz >= sampleRate / 2) return () => 0;
  const cosine = new Float64Array(samples);
  const sine = new Float64Array(samples);
  for (let i = 0; i < samples; i++) {
    const taper = Math.sin((Math.PI * i) / samples) ** 2;
    const phase = (2 * Math.PI * frequencyHz * i) / sampleRate;
    cosine[i] = taper * Math.cos(phase);
    sine[i] = taper * Math.sin(phase);
  }
  return (values) => (8 * (dot(values, cosine) ** 2 + dot(values, sine) ** 2)) / samples ** 2;
}

function shapeOf(values: Float32Array): { constant: boolean; pinned: boolean } {
  let [least, greatest, step] = [values[0], values[0], Infinity];
  for (let i = 1; i < values.length; i++) {
    const change = Math.abs(values[i] - values[i - 1]);
    if (values[i] < least) least = values[i];
    if (values[i] > greatest) greatest = values[i];
    if (change < step && change > 0) step = change;
  }
  // A rectified signal rests on its floor, which is no fault.
  const floor = least < 0 ? least : Number.NaN;
  let onLimit = 0;
  for (let i = 0; i < values.length; i++) if (values[i] === greatest || values[i] === floor) onLimit++;
  const often = onLimit > Math.max(4, PINNED_SHARE * values.length);
  return { constant: least === greatest, pinned: often && greatest - least >= MIN_STEPS * step };
}

/** Pauses between channels, so that live windows need not wait. The block must not change meanwhile. */
export async function assessQuality(block: Block): Promise<Quality> {
  const meters = MAINS_HZ.map((frequencyHz) => toneMeter(frequencyHz, block));
  const channelsAtOnce = Math.ceil(VALUES_BETWEEN_PAUSES / block.samples);
  const channels: { constant: boolean; pinned: boolean; rms: number; humShares: number[] }[] = [];
  for (let channel = 0; channel < block.channels; channel++) {
    if (channel > 0 && channel % channelsAtOnce === 0) await sleep(1);
    const values = channelOf(block, channel);
    const rest = detrended(values);
    const rms = rmsOf(rest);
    channels.push({
      ...shapeOf(values),
      rms,
      humShares: meters.map((meter) => (rms > 0 ? meter(rest) / rms ** 2 : 0)),
    });
  }
  const middleRms = channels.map(({ rms }) => rms).sort((a, b) => a - b)[Math.floor((block.channels - 1) / 2)];
  const shares = meters.map((_, index) => mean(channels.map(({ humShares }) => humShares[index])));
  const mains = argMax(shares);
  const isClear = shares[mains] > Math.max(CLEAR_SHARE, CLEAR_RATIO * Math.min(...shares));

  const faults: Quality['faults'] = { leadOff: [], flat: [], clipping: [], hum: [] };
  channels.forEach(({ constant, pinned, rms, humShares }, channel) => {
    if (block.leadOff?.includes(channel)) faults.leadOff.push(channel);
    else if (block.clipped?.includes(channel) || pinned) faults.clipping.push(channel);
    else if (constant || rms < FLAT_RATIO * middleRms) faults.flat.push(channel);
    else if (humShares[mains] > HUM_SHARE) faults.hum.push(channel);
  });
  return { faults, mainsHz: MAINS_HZ[mains], ...(isClear && { humHz: MAINS_HZ[mains] }) };
}
