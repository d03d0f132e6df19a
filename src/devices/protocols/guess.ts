// A guess at which serial protocol some bytes speak, for the error that says that they do not fit.
import { groupBy, range } from '../../base/arrays';
import { chips, MAX_BOARD_CHANNELS } from './ads-chips';
import { chipCodec, daisyCodec, rawCodec } from './ads1198';
import { GREETING } from './bridge-faults';
import { cytonCodec } from './cyton';
import type { Codec } from './serial-board';
import { countsIn } from './text';

function explainsMostOf(bytes: Buffer, codec: Codec, channels: number): boolean {
  let samples = 0;
  const ignore = (): void => undefined;
  const decoder = codec.decoder({ channels }, { sample: () => samples++, gap: ignore, label: ignore, warn: ignore });
  decoder.push(bytes);
  decoder.settle?.(true);
  return 2 * samples * codec.bytesPerSample(channels) > bytes.length;
}

/** Such as "text with 6 channels". */
export function guessProtocol(bytes: Buffer): string | undefined {
  if (bytes.includes(GREETING)) return 'bridge';
  const lines = bytes.toString('latin1').split(/[\r\n]+/);
  for (const [channels, alike] of groupBy(lines, (line) => countsIn(line)?.length)) {
    if (channels && 2 * alike.length > lines.length) return `text with ${channels} channels`;
  }
  if (explainsMostOf(bytes, cytonCodec, 8)) return 'cyton';
  if (explainsMostOf(bytes, rawCodec, 8)) return 'raw';
  if (explainsMostOf(bytes, chipCodec('raw', chips.ads1298), 8)) return 'raw from an ADS1298 or ADS1299';
  const chained = range(MAX_BOARD_CHANNELS / 8)
    .map((index) => 8 * (index + 1))
    .find((channels) => explainsMostOf(bytes, daisyCodec, channels));
  return chained === undefined ? undefined : `daisy with ${chained} channels`;
}
