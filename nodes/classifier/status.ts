// What the status under emg-classifier says of a prediction: the most urgent thing first.
import type { NodeStatusFill } from 'node-red';
import type { Prediction, WithheldReason } from '../../src/signal/prediction';

const WORDS: Partial<Record<WithheldReason, string>> = { moved: 'electrodes moved?' };

/** People count channels from 1. */
function channelsOut(channels: number[]): string {
  return channels.length > 2 ? `${channels.length} ch` : `ch ${channels.map((channel) => channel + 1).join(',')}`;
}

/** `dropped` is given while windows are being dropped. */
export function statusOf(prediction: Prediction, dropped?: number): [NodeStatusFill, string] {
  const { gesture, moved, unknown, badChannels = [] } = prediction;
  const withheld = prediction.withheld ?? (moved ? 'moved' : undefined);
  if (withheld === 'bad-electrodes') return ['red', `${channelsOut(badChannels)} bad`];
  if (withheld) return ['yellow', WORDS[withheld] ?? withheld];
  const seen = unknown ? 'unknown' : gesture;
  if (badChannels.length > 0) return ['yellow', `${channelsOut(badChannels)} out: ${seen}`];
  if (dropped !== undefined) return ['yellow', `${seen} (-${dropped})`];
  return [unknown ? 'blue' : 'green', seen];
}
