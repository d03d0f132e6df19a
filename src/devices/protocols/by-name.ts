// The serial protocols by name, and a guess at which of them some bytes speak.
import { groupBy, range } from '../../base/arrays';
import { daisy, MAX_DEVICE_CHANNELS, raw } from './ads1198';
import { cyton } from './cyton';
import { countsIn, text } from './text';

export const protocols = { raw, daisy, text, cyton };

export type ProtocolName = keyof typeof protocols;

function explainsMostOf(bytes: Buffer, name: ProtocolName, channels: number): boolean {
  let samples = 0;
  const ignore = (): void => undefined;
  const decoder = protocols[name].decoder({ channels }, { sample: () => samples++, gap: ignore, warn: ignore });
  decoder.push(bytes);
  decoder.settle();
  return 2 * samples * protocols[name].bytesPerSample(channels) > bytes.length;
}

/** Such as "text with 6 channels". */
export function guessProtocol(bytes: Buffer): string | undefined {
  const lines = bytes.toString('latin1').split(/[\r\n]+/);
  for (const [channels, alike] of groupBy(lines, (line) => countsIn(line)?.length)) {
    if (channels && 2 * alike.length > lines.length) return `text with ${channels} channels`;
  }
  if (explainsMostOf(bytes, 'cyton', 8)) return 'cyton';
  if (explainsMostOf(bytes, 'raw', 8)) return 'raw';
  const chained = range(MAX_DEVICE_CHANNELS / 8)
    .map((index) => 8 * (index + 1))
    .find((channels) => explainsMostOf(bytes, 'daisy', channels));
  return chained === undefined ? undefined : `daisy with ${chained} channels`;
}
