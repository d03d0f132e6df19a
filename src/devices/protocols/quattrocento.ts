// OT Bioelettronica's Quattrocento: a TCP server that takes a 40-byte command and sends little-endian int16 frames.
import { Type } from '@sinclair/typebox';
import { range } from '../../base/arrays';
import { option } from '../../base/options';
import { CountedFrames, encodeCountedFrame, type WordFormat } from '../framing/counted-frames';
import { endpointAt } from '../links/address';
import { choiceIndex, pickOptions, refuseChannels } from './common-options';
import { DETECTION_MODES, gridLayout, otbOptions } from './otb';
import { defineProtocol, type Protocol, type SettingsFor } from './protocol';

const NAME = 'The Quattrocento';
const TCP_PORT = 23_456;
const COMMAND_BYTES = 40;
const INPUTS = 12;
const MICROVOLTS_PER_CODE = 0.508626;
const RATES_HZ = [512, 2048, 5120, 10_240];
const HIGH_PASS_HZ = [0.7, 10, 100, 200];
const LOW_PASS_HZ = [130, 500, 900, 4400];
/** Bits of the command's first byte. */
const ALWAYS = 0x80;
const DECIMATE = 0x40;
const ACQUIRE = 0x01;
/** A frame of size 1 to 4 has that many times 32 IN words, then as many times 64 MULTIPLE IN words, then these. */
const AUX_WORDS = 16;
const ACCESSORY_WORDS = 8;
const MULTIPLE_IN_CHANNELS = 256;
const EMG_CHANNELS = 384;
const QUIET_MS = 150;
const STOP_MS = 1000;

/** Where each input starts when channels are counted through MULTIPLE IN 1 to 4, and then IN 1 to 8. */
const FIRST_CHANNELS: Record<string, number> = Object.fromEntries([
  ...range(4).map((index) => [`multiple${index + 1}`, 64 * index]),
  ...range(8).map((index) => [`in${index + 1}`, MULTIPLE_IN_CHANNELS + 16 * index]),
]);

const inputTitle = (name: string): string => name.replace(/(\D+)/, (kind) => (kind === 'in' ? 'IN ' : 'MULTIPLE IN '));
const filter = (title: string, choices: number[]): ReturnType<typeof option.number> =>
  option.number({ title, unit: 'Hz', description: `One of ${choices.join(', ')}.`, advanced: true });

const options = {
  ...pickOptions('address', 'channels', 'rateHz'),
  ...otbOptions,
  firstInput: option.choice(Object.fromEntries(Object.keys(FIRST_CHANNELS).map((name) => [name, inputTitle(name)])), {
    title: 'First input',
    description: 'Channels run on from here: through MULTIPLE IN 1 to 4, with 64 each, then IN 1 to 8, with 16 each.',
    default: 'multiple1',
  }),
  highPassHz: Type.Optional(filter('High-pass', HIGH_PASS_HZ)),
  lowPassHz: Type.Optional(filter('Low-pass', LOW_PASS_HZ)),
};

type Settings = SettingsFor<typeof options, 'address' | 'channels' | 'rateHz' | 'highPassHz' | 'lowPassHz'>;

const channelsOf = ({ firstInput, channels }: Settings): number[] =>
  range(channels).map((index) => FIRST_CHANNELS[firstInput] + index);

/** The smallest frame that holds a channel. */
const sizeFor = (channel: number): number =>
  1 + (channel < MULTIPLE_IN_CHANNELS ? channel >> 6 : (channel - MULTIPLE_IN_CHANNELS) >> 5);

function wordFormat(channels: number[], size: number): WordFormat {
  return {
    wordBytes: 2,
    littleEndian: true,
    frameWords: [96 * size + AUX_WORDS + ACCESSORY_WORDS],
    counterFromEnd: ACCESSORY_WORDS,
    channelWords: channels.map((channel) =>
      channel < MULTIPLE_IN_CHANNELS ? 32 * size + channel : channel - MULTIPLE_IN_CHANNELS,
    ),
  };
}

/** CRC-8/MAXIM. */
function checksum(bytes: Iterable<number>): number {
  let crc = 0;
  for (const byte of bytes) {
    crc ^= byte;
    for (let bit = 0; bit < 8; bit++) crc = crc & 1 ? (crc >> 1) ^ 0x8c : crc >> 1;
  }
  return crc;
}

function command(firstByte: number, { highPassHz, lowPassHz, detection }: Settings): Buffer {
  const input =
    (choiceIndex(NAME, 'high-pass', HIGH_PASS_HZ, highPassHz) << 4) |
    (choiceIndex(NAME, 'low-pass', LOW_PASS_HZ, lowPassHz) << 2) |
    Object.keys(DETECTION_MODES).indexOf(detection);
  const bytes = [firstByte, 0, 0, ...range(INPUTS).flatMap(() => [0, 0, input])];
  return Buffer.from([...bytes, checksum(bytes)]);
}

function startCommand(settings: Settings, size: number): Buffer {
  const rate = choiceIndex(NAME, 'sample rate', RATES_HZ, settings.rateHz);
  return command(ALWAYS | DECIMATE | (rate << 3) | ((size - 1) << 1) | ACQUIRE, settings);
}

export const quattrocento: Protocol = defineProtocol({
  title: 'OT Bioelettronica Quattrocento',
  hint: `Over Ethernet, with OT BioLab closed. This node sets the rate (${RATES_HZ.join(', ')} Hz) and the filters.`,
  options,
  needs: 'address',
  defaults: { channels: 64, rateHz: 2048, highPassHz: 10, lowPassHz: 500 },
  placeholders: { address: "The amplifier's, as on its display" },
  format(settings) {
    const { address, channels, rateHz, firstInput } = settings;
    endpointAt(address, TCP_PORT);
    startCommand(settings, 1);
    const most = EMG_CHANNELS - FIRST_CHANNELS[firstInput];
    if (channels > most) refuseChannels(settings, `up to ${most} EMG channels from ${inputTitle(firstInput)} on`);
    return {
      channels,
      rateHz,
      unit: 'uV',
      unitsPerCode: MICROVOLTS_PER_CODE,
      fullScale: 32_767,
      layout: gridLayout(settings),
    };
  },

  async connect(settings, session) {
    const endpoint = endpointAt(settings.address, TCP_PORT);
    const channels = channelsOf(settings);
    const size = Math.max(...channels.map(sizeFor));
    const words = wordFormat(channels, size);
    // An amplifier that was left running would go on in the middle of a frame.
    let link = await session.dial(endpoint);
    await link.write(command(ALWAYS, settings));
    await link.discardUntilQuiet(QUIET_MS, STOP_MS);
    if (link.fault) link = await session.dial(endpoint);
    await link.write(startCommand(settings, size));
    return {
      link,
      bytesPerSample: 2 * words.frameWords[0],
      decoder: (sink) => new CountedFrames(words, sink),
      stop: () => link.write(command(ALWAYS, settings)),
    };
  },

  async emulate(settings, session, player) {
    const link = await session.accept(endpointAt(settings.address, TCP_PORT));
    for (;;) {
      const bytes = await link.readBytes(COMMAND_BYTES);
      if (checksum(bytes) !== 0) continue;
      player.pause();
      if (!(bytes[0] & ACQUIRE)) continue;
      const size = 1 + ((bytes[0] >> 1) & 3);
      const channels = channelsOf(settings);
      const beyond = channels.findIndex((channel) => sizeFor(channel) > size);
      const words = wordFormat(beyond < 0 ? channels : channels.slice(0, beyond), size);
      player.play(link, (codes, index) => encodeCountedFrame(words, codes, index), {
        rateHz: RATES_HZ[(bytes[0] >> 3) & 3],
      });
    }
  },
});
