// What the dialog's pickers of LSL streams offer.
import { naturalOrder } from '../../src/base/arrays';
import { isRecord } from '../../src/base/json';
import { type FoundStream, findStreams, markerSearch } from '../../src/devices/lsl/discovery';
import { holdsMarkers } from '../../src/devices/lsl/stream-info';
import type { Choices } from './answers';

const textIn = (value: unknown): string | undefined => (typeof value === 'string' && value.trim()) || undefined;

/** `options` are those of the open dialog, and say where to look. */
export async function streamChoices(kind: string, options: unknown): Promise<Choices> {
  const { address, markerAddress, searchNetwork } = isRecord(options) ? options : ({} as Record<string, unknown>);
  const search = {
    address: textIn(address),
    markerAddress: textIn(markerAddress),
    searchNetwork: searchNetwork === true,
  };
  const wantsMarkers = kind === 'markers';
  const found = await findStreams(wantsMarkers ? markerSearch(search) : search);
  // A signal that states no rate looks like markers, so only text is kept out of the signals.
  const streams = found.filter((stream) => (wantsMarkers ? holdsMarkers(stream) : stream.format !== 'string'));
  const choice = (stream: FoundStream): Choices['choices'][number] => {
    const { name, sourceId, type, channels, rateHz, hostname } = stream;
    const nameIsShared = found.some((other) => other !== stream && other.name === name);
    const shape = wantsMarkers ? [] : [`${channels} channels at ${rateHz} Hz`];
    const detail = [nameIsShared ? name : type, ...shape, hostname].filter(Boolean).join(', ');
    return { value: (nameIsShared && sourceId) || name, detail };
  };
  return { choices: streams.map(choice).sort((a, b) => naturalOrder(a.value, b.value)) };
}
