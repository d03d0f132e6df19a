// The ADS1198's own frames (TI SBAS471C): per chip a 24-bit status word, then 8 big-endian int16.
import { Type } from '@sinclair/typebox';
import { option } from '../../base/options';
import type { FrameLayout } from '../framing/frame-layout';
import { Framer } from '../framing/framer';
import { pickOptions, refuseChannels } from './common-options';
import { type Decoder, defineProtocol, NO_CHANNELS, type Protocol, type SampleSink } from './protocol';
import {
  baudWarnings,
  boardOptions,
  type Codec,
  type Converter,
  connectBoard,
  converterScale,
  emulateBoard,
  type Wiring,
} from './serial-board';

const CHIP_CHANNELS = 8;
const CHIP_BITS = 152;
const STATUS_BITS = 24;
const CODE_BITS = 16;
/** The status word is 1100, lead-off of the positive inputs, lead-off of the negative inputs, and 4 GPIO pins. */
const STATUS_MARK = 0xc00000;
const STATUS_MARK_MASK = 0xf00000;
const POSITIVE_SHIFT = 12;
const NEGATIVE_SHIFT = 4;

export const MAX_BOARD_CHANNELS = 16 * CHIP_CHANNELS;

/** The converter, whichever way its codes travel. */
export const ads1198Chip: Converter = { fullScale: 32767, gains: [1, 2, 3, 4, 6, 8, 12] };

export const ads1198Options = {
  ...boardOptions,
  ...pickOptions('gain', 'externalGain'),
  referenceVolts: option.number({
    title: 'Reference',
    unit: 'V',
    description: "The chip's own is 2.4 or 4.",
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

const codeBit = (channel: number, strideBits: number): number =>
  (channel >> 3) * strideBits + STATUS_BITS + (channel & 7) * CODE_BITS;

const frameBytesOf = (channels: number, strideBits: number): number =>
  Math.ceil(((channels / CHIP_CHANNELS - 1) * strideBits + CHIP_BITS) / 8);

function layoutOf(wiring: Wiring, strideBits: number): FrameLayout {
  const { channels } = wiring;
  const chips = channels / CHIP_CHANNELS;
  const frameBytes = frameBytesOf(channels, strideBits);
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
    code: (bytes, at, channel) => (readBits(bytes, at, codeBit(channel, strideBits), CODE_BITS) << 16) >> 16,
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

function codecOf(strideBits: number): Codec {
  return {
    bytesPerSample: (channels) => frameBytesOf(channels, strideBits),
    decoder: (wiring, sink) => decoderOf(layoutOf(wiring, strideBits), sink),
    encode(codes, wiring, _index, leadOff = NO_CHANNELS) {
      const bytes = Buffer.alloc(frameBytesOf(wiring.channels, strideBits));
      for (let chip = 0; chip < wiring.channels / CHIP_CHANNELS; chip++) {
        writeBits(bytes, chip * strideBits, STATUS_BITS, STATUS_MARK | (chip === 0 ? pinMask(wiring) : 0));
      }
      for (const channel of leadOff) {
        writeBits(bytes, (channel >> 3) * strideBits, STATUS_BITS, 1 << (POSITIVE_SHIFT + (channel & 7)));
      }
      for (let channel = 0; channel < wiring.channels; channel++) {
        writeBits(bytes, codeBit(channel, strideBits), CODE_BITS, codes[channel]);
      }
      return bytes;
    },
  };
}

function protocolOf(title: string, codec: Codec): Protocol {
  return defineProtocol({
    title,
    hint: 'Each chip has 8 channels. Sample rate and gain must be what the firmware sets; this node does not change them.',
    options: { ...ads1198Options, firstChipPin },
    needs: 'port',
    defaults: { channels: 8, rateHz: 2000, gain: 6, baudRate: 921_600, startCommand: 'none', stopCommand: 'none' },
    format(settings) {
      const { channels, rateHz } = settings;
      if (channels % CHIP_CHANNELS !== 0 || channels > MAX_BOARD_CHANNELS) {
        refuseChannels(settings, `8 channels a chip, up to ${MAX_BOARD_CHANNELS}`);
      }
      return { channels, rateHz, ...converterScale(ads1198Chip, settings) };
    },
    warnings: (settings) => baudWarnings(codec, settings),
    connect: (settings, session) => connectBoard(codec, settings, session),
    emulate: (settings, session, player) => emulateBoard(codec, settings, session, player),
  });
}

export const rawCodec: Codec = codecOf(CHIP_BITS);
/** A daisy chain clocks out one spare bit between chips. */
export const daisyCodec: Codec = codecOf(CHIP_BITS + 1);

export const raw: Protocol = protocolOf('ADS1198: raw frames, cascade', rawCodec);
export const daisy: Protocol = protocolOf('ADS1198: raw frames, daisy chain', daisyCodec);
