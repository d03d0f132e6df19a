// What went by while windows were collected: the labels, and the electrodes that were flagged as off.
import { formatChannels } from '../signal/channel-list';
import type { Window } from '../signal/signal';
import { COUNT, listOf, objectOf, TEXT } from './stored-json';

export interface Census {
  labels: string[];
  /** Those with a label. */
  windows: number;
  /** By channel, in how many of them its electrode was off. */
  leadOff: Record<string, number>;
}

export const censusSchema = objectOf({
  labels: listOf(TEXT),
  windows: COUNT,
  leadOff: { type: 'object', additionalProperties: COUNT },
});

const MAX_LABELS = 4096;
/** A channel that was off in this share of the windows has taught the model little that is true. */
const OFF_SHARE = 0.25;

export const newCensus = (): Census => ({ labels: [], windows: 0, leadOff: {} });

export function count(census: Census, { label, partLabels, leadOff = [] }: Window): void {
  for (const seen of label === undefined ? [partLabels ?? []].flat() : [label]) {
    if (census.labels.length < MAX_LABELS && !census.labels.includes(seen)) census.labels.push(String(seen));
  }
  if (label === undefined) return;
  census.windows++;
  for (const channel of leadOff) census.leadOff[channel] = (census.leadOff[channel] ?? 0) + 1;
}

export function electrodesOffWarning({ windows, leadOff }: Census): string[] {
  const off = Object.keys(leadOff).filter((channel) => leadOff[channel] >= OFF_SHARE * windows);
  if (off.length === 0) return [];
  const share = Math.round((100 * Math.min(...off.map((channel) => leadOff[channel]))) / windows);
  const which = off.length === 1 ? 'The electrode of channel' : 'The electrodes of channels';
  return [
    `${which} ${formatChannels(off.map(Number))} ${off.length === 1 ? 'was' : 'were'} off for ${share} % of the training signal. Check the contact and calibrate again, or leave out what is not used with a channels filter.`,
  ];
}
