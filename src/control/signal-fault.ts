// What about a prediction's signal forbids acting on it, however sure the model is.
import type { WithheldReason } from '../signal/prediction';
import type { Vote } from './read-prediction';

/** No effort is this many times the strongest window of a calibration. */
const OVERLOAD_FACTOR = 10;

export function signalFaultOf(vote: Vote, maxLeadOff: number): WithheldReason | 'lead-off' | undefined {
  const { withheld, badChannels = [], channels = 0, amplitude = 0, amplitudeRanges = [] } = vote;
  const inUse = (flagged: number[] = []): number => flagged.filter((channel) => !badChannels.includes(channel)).length;
  if (withheld) return withheld;
  if (inUse(vote.leadOff) > maxLeadOff) return 'lead-off';
  // A strong contraction can clip a few channels of an 8-bit armband; most of them clip only on interference.
  if (2 * inUse(vote.clipped) > Math.max(0, channels - badChannels.length)) return 'clipped';
  const strongest = amplitudeRanges.reduce((most, [, greatest]) => Math.max(most, greatest), 0);
  return strongest > 0 && amplitude > OVERLOAD_FACTOR * strongest ? 'overload' : undefined;
}
