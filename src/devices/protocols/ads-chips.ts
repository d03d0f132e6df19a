// Texas Instruments' three 8-channel converters, whichever way their codes travel.
import { option } from '../../base/options';
import { refuseChannels } from './common-options';
import type { Converter } from './serial-board';

export const CHIP_CHANNELS = 8;
export const MAX_BOARD_CHANNELS = 16 * CHIP_CHANNELS;

export interface Chip extends Converter {
  name: string;
  /** What its ID register holds. */
  id: number;
  codeBits: 16 | 24;
  /** Of its internal reference, after a reset. */
  referenceVolts: number;
}

const gains = [1, 2, 3, 4, 6, 8, 12];
const wide = { codeBits: 24, fullScale: 2 ** 23 - 1 } as const;

export const chips: Record<'ads1198' | 'ads1298' | 'ads1299', Chip> = {
  ads1198: { name: 'ADS1198', id: 0xb6, codeBits: 16, fullScale: 2 ** 15 - 1, gains, referenceVolts: 2.4 },
  ads1298: { name: 'ADS1298', id: 0x92, ...wide, gains, referenceVolts: 2.4 },
  ads1299: { name: 'ADS1299', id: 0x3e, ...wide, gains: [1, 2, 4, 6, 8, 12, 24], referenceVolts: 4.5 },
};

export const chipOption = option.choice(
  { ads1198: 'ADS1198 (16 bits)', ads1298: 'ADS1298 (24 bits)', ads1299: 'ADS1299 (24 bits)' },
  { title: 'Chip', default: 'ads1198' },
);

export function requireWholeChips(settings: { protocol: string; channels: number }): void {
  if (settings.channels % CHIP_CHANNELS !== 0 || settings.channels > MAX_BOARD_CHANNELS) {
    refuseChannels(settings, `8 channels a chip, up to ${MAX_BOARD_CHANNELS}`);
  }
}
