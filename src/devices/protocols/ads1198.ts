// The ADS1198's own frames (TI SBAS471C): per chip a 24-bit status word, then 8 big-endian int16.
// Those of the ADS1298 and ADS1299 differ only in having int24.
import { Type } from '@sinclair/typebox';
import { option } from '../../base/options';
import type { FrameLayout } from '../framing/frame-layout';
import { Framer } from '../framing/framer';
import { CHIP_CHANNELS, type Chip, chipOption, chips, requireWholeChips } from './ads-chips';
import { pickOptions } from './common-options';
import { type Decoder, defineProtocol, NO_CHANNELS, type Protocol, type SampleSink } from './protocol';
import {
  baudWarnings,
  boardOptions,
  type Codec,
  connectBoard,
  converterScale,
  emulateBoard,
  type Wiring,
} from './serial-board';

const STATUS_BITS = 24;
/** The status word is 1100, lead-off of the positive inputs, lead-off of the negative inputs, and 4 GPIO pins. */
const STATUS_MARK = 0xc00000;
const STATUS_MARK_MASK = 0xf00000;
const POSITIVE_SHIFT = 12;
const NEGATIVE_SHIFT = 4;

/** A daisy chain clocks out one spare bit between chips. */
const SPARE_BITS = { raw: 0, daisy: 1 };

interface Packing {
  codeBits: number;
  /** From one chip's status word to the next chip's. */
  strideBits: number;
}

export const ads1198Options = {
  ...boardOptions,
  ...pickOptions('gain', 'externalGain'),
  referenceVolts: option.number({
    title: 'Reference',
    unit: 'V',
    description: "The chip's own is 2.4 or 4. An ADS1299's is always taken as 4.5.",
    default: 2.4,
    minimum: 0.1,
    maximum: 5.5,
    advanced: true,
  }),
};

const firstChipPin = Type.Optional(
  option.integer({
    title: 'First chip’s pin',
    description: 'A GPIO pin that is high on the first chip and low on the others. It makes their order certain.',
    placeholder: 'None',
    minimum: 1,
    maximum: 4,
    advanced: true,
  }),
);

/** Up to 24 bits, most significant first. Bytes past the end count as 0. */
function readBits(bytes: Buffer, at: number, bit: number, count: number): number {
  const i = at + (bit >> 3);
  const word = (bytes[i] << 24) | (bytes[i + 1] << 16) | (bytes[i + 2] << 8) | bytes[i + 3];
  return (word << (bit & 7)) >>> (32 - count);
}

function writeBits(bytes: Buffer, bit: number, count: number, value: number): void {
  const word = (value << (32 - count)) >>> (bit & 7);
  for (let i = 0; 8 * i < (bit & 7) + count; i++) bytes[(bit >> 3) + i] |= word >>> (24 - 8 * i);
}

const pinMask = ({ firstChipPin }: Wiring): number => (firstChipPin ? 1 << (firstChipPin - 1) : 0);

const codeBit = (channel: number, { codeBits, strideBits }: Packing): number =>
  (channel >> 3) * strideBits + STATUS_BITS + (channel & 7) * codeBits;

const chipBits = (codeBits: number): number => STATUS_BITS + CHIP_CHANNELS * codeBits;

const frameBytesOf = (channels: number, { codeBits, strideBits }: Packing): number =>
  Math.ceil(((channels / CHIP_CHANNELS - 1) * strideBits + chipBits(codeBits)) / 8);

function layoutOf(wiring: Wiring, packing: Packing): FrameLayout {
  const { codeBits, strideBits } = packing;
  const signShift = 32 - codeBits;
  const { channels } = wiring;
  const chips = channels / CHIP_CHANNELS;
  const frameBytes = frameBytesOf(channels, packing);
  const pin = pinMask(wiring);
  // Chips start on a byte every time in cascade, and every eighth time in a daisy chain.
  const repeatBytes = strideBits % 8 === 0 ? strideBits / 8 : strideBits;
  const status = (bytes: Buffer, at: number, chip: number): number =>
    readBits(bytes, at, chip * strideBits, STATUS_BITS);
  return {
    frameBytes,
    periodBytes: pin === 0 && frameBytes % repeatBytes === 0 ? repeatBytes : frameBytes,
    channels,
    chips,
    status,
    fits(bytes, at) {
      for (let chip = 0; chip < chips; chip++) {
        if ((status(bytes, at, chip) & (STATUS_MARK_MASK | pin)) !== (STATUS_MARK | (chip === 0 ? pin : 0)))
          return false;
      }
      return true;
    },
    code: (bytes, at, channel) => (readBits(bytes, at, codeBit(channel, packing), codeBits) << signShift) >> signShift,
  };
}

function leadOffIn(layout: FrameLayout, bytes: Buffer, at: number): readonly number[] {
  let channels: number[] | undefined;
  for (let chip = 0; chip < layout.chips; chip++) {
    const status = layout.status(bytes, at, chip);
    const off = ((status >> POSITIVE_SHIFT) | (status >> NEGATIVE_SHIFT)) & 0xff;
    for (let bit = 0; off >> bit !== 0; bit++) {
      channels ??= [];
      if ((off >> bit) & 1) channels.push(chip * CHIP_CHANNELS + bit);
    }
  }
  return channels ?? NO_CHANNELS;
}

function decoderOf(layout: FrameLayout, sink: SampleSink): Decoder {
  const codes = new Int32Array(layout.channels);
  return new Framer(layout, {
    frame(bytes, at, missed) {
      if (missed > 0) sink.gap(missed);
      for (let channel = 0; channel < codes.length; channel++) codes[channel] = layout.code(bytes, at, channel);
      sink.sample(codes, leadOffIn(layout, bytes, at));
    },
    unsureOfOrder: () =>
      sink.warn(
        'The bytes do not show which chip is the first, so the channels may be rotated. Hold a GPIO pin high on the first chip alone, and name that pin in the options.',
      ),
  });
}

export function chipCodec(protocol: keyof typeof SPARE_BITS, { codeBits }: Chip): Codec {
  const strideBits = chipBits(codeBits) + SPARE_BITS[protocol];
  const packing = { codeBits, strideBits };
  return {
    bytesPerSample: (channels) => frameBytesOf(channels, packing),
    decoder: (wiring, sink) => decoderOf(layoutOf(wiring, packing), sink),
    encode(codes, wiring, _index, leadOff = NO_CHANNELS) {
      const bytes = Buffer.alloc(frameBytesOf(wiring.channels, packing));
      for (let chip = 0; chip < wiring.channels / CHIP_CHANNELS; chip++) {
        writeBits(bytes, chip * strideBits, STATUS_BITS, STATUS_MARK | (chip === 0 ? pinMask(wiring) : 0));
      }
      for (const channel of leadOff) {
        writeBits(bytes, (channel >> 3) * strideBits, STATUS_BITS, 1 << (POSITIVE_SHIFT + (channel & 7)));
      }
      for (let channel = 0; channel < wiring.channels; channel++) {
        writeBits(bytes, codeBit(channel, packing), codeBits, codes[channel]);
      }
      return bytes;
    },
  };
}

function protocolOf(title: string, name: keyof typeof SPARE_BITS): Protocol {
  const codecFor = ({ chip }: { chip: keyof typeof chips }): Codec => chipCodec(name, chips[chip]);
  return defineProtocol({
    title,
    hint: 'Each chip has 8 channels. Sample rate and gain must be what the firmware sets; this node does not change them.',
    options: { ...ads1198Options, chip: chipOption, firstChipPin },
    needs: 'port',
    defaults: { channels: 8, rateHz: 2000, gain: 6, baudRate: 921_600, startCommand: 'none', stopCommand: 'none' },
    format(settings) {
      const { channels, rateHz } = settings;
      const chip = chips[settings.chip];
      requireWholeChips(settings);
      const { referenceVolts } = chip === chips.ads1299 ? chip : settings;
      return { channels, rateHz, ...converterScale(chip, { ...settings, referenceVolts }) };
    },
    warnings: (settings) => baudWarnings(codecFor(settings), settings),
    connect: (settings, session) => connectBoard(codecFor(settings), settings, session),
    emulate: (settings, session, player) => emulateBoard(codecFor(settings), settings, session, player),
  });
}

export const rawCodec: Codec = chipCodec('raw', chips.ads1198);
export const daisyCodec: Codec = chipCodec('daisy', chips.ads1198);

export const raw: Protocol = protocolOf('ADS1198, ADS129x: raw, cascade', 'raw');
export const daisy: Protocol = protocolOf('ADS1198, ADS129x: raw, daisy chain', 'daisy');
