// Notices where the signal is not what the flow takes it for: in its sample rate, or in the frequency of the mains.
import { RateMeter } from '../../src/devices/rate-meter';
import { MAINS_HZ } from '../../src/signal/quality';
import { clockMs, type Signal } from '../../src/signal/signal';
import { runningNodes } from '../shared/running-nodes';
import type { Mismatches } from './view';

/** Muscle can pass for hum in one judgement, but hardly in several that agree. */
const AGREEING_JUDGEMENTS = 4;
/** A notch within this of a mains frequency is meant for it. */
const NEAR_HZ = 2;

interface FilterSettings {
  kind?: string;
  frequencyHz?: number;
  bypass?: boolean;
}

function mainsNotchesOn(tab?: string): { filter: string; notchHz: number }[] {
  return [...runningNodes.values()].flatMap(({ node, options }) => {
    const { kind, frequencyHz = 0, bypass }: FilterSettings = options;
    const notchHz = MAINS_HZ.find((mainsHz) => Math.abs(mainsHz - frequencyHz) <= NEAR_HZ);
    const applies = node.z === tab && node.type === 'emg-filter' && kind === 'notch' && !bypass;
    return applies && notchHz ? [{ filter: node.name || 'notch', notchHz }] : [];
  });
}

export class MismatchWatch {
  private source?: { stream: string; sampleRate: number; meter: RateMeter; hum?: { hz: number; times: number } };

  constructor(private readonly tab?: string) {}

  add(signal: Signal): void {
    const { stream, sampleRate } = signal;
    if (this.source?.stream !== stream || this.source.sampleRate !== sampleRate) {
      this.source = { stream, sampleRate, meter: new RateMeter(sampleRate) };
    }
    // Windows overlap, and a replay does not come at its own pace.
    if (signal.kind === 'block' && !signal.replay)
      this.source.meter.count(signal.samples, signal.receivedAt ?? clockMs());
  }

  /** A contraction drowns the hum, so a judgement that hears none changes nothing. */
  hear(humHz?: number): void {
    const { source } = this;
    if (source && humHz) source.hum = { hz: humHz, times: source.hum?.hz === humHz ? source.hum.times + 1 : 1 };
  }

  found(): Mismatches {
    if (!this.source) return {};
    const { meter, sampleRate, hum } = this.source;
    const notches = mainsNotchesOn(this.tab);
    const misses = hum && hum.times >= AGREEING_JUDGEMENTS && notches.every(({ notchHz }) => notchHz !== hum.hz);
    return {
      ...(meter.isOff && { rate: { measuredHz: Math.round(meter.measuredHz ?? 0), statedHz: sampleRate } }),
      ...(misses && notches.length > 0 && { mains: { measuredHz: hum.hz, ...notches[0] } }),
    };
  }
}
