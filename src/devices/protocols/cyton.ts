// OpenBCI Cyton packets: 0xA0, a counter, 8 big-endian int24, 6 auxiliary bytes, 0xC0 to 0xCF.
import type { FrameLayout } from '../framing/frame-layout';
import { Framer } from '../framing/framer';
import { type Decoder, NO_CHANNELS, type Protocol, type SampleSink, type Wiring } from './protocol';

const PACKET_BYTES = 33;
const PACKET_CHANNELS = 8;
const PACKETS_PER_SECOND = 250;
const HEADER = 0xa0;
const FOOTER = 0xc0;

const codeOffset = (channel: number): number => 2 + 3 * channel;

const layout: FrameLayout = {
  frameBytes: PACKET_BYTES,
  periodBytes: PACKET_BYTES,
  channels: PACKET_CHANNELS,
  chips: 1,
  fits: (bytes, at) => bytes[at] === HEADER && (bytes[at + PACKET_BYTES - 1] & 0xf0) === FOOTER,
  status: (bytes, at) => bytes[at],
  code: (bytes, at, channel) => bytes.readIntBE(at + codeOffset(channel), 3),
};

/** With the Daisy board a sample is two packets: an odd one for channels 1 to 8, then the even one after it. */
function decoder({ channels }: Wiring, sink: SampleSink): Decoder {
  const packets = channels / PACKET_CHANNELS;
  const codes = new Int32Array(channels);
  let previous: number | undefined;
  let packetsSinceSample = 0;
  let started = false;
  return new Framer(layout, {
    frame(bytes, at) {
      const counter = bytes[at + 1];
      const advance = previous === undefined ? 0 : (counter - previous) & 0xff || 256;
      previous = counter;
      packetsSinceSample += advance;
      const half = packets === 2 && counter % 2 === 0 ? 1 : 0;
      for (let channel = 0; channel < PACKET_CHANNELS; channel++) {
        codes[half * PACKET_CHANNELS + channel] = layout.code(bytes, at, channel);
      }
      if (packets === 2 && (half === 0 || advance !== 1)) return;
      if (started && packetsSinceSample > packets) sink.gap(packetsSinceSample / packets - 1);
      started = true;
      packetsSinceSample = 0;
      sink.sample(codes, NO_CHANNELS);
    },
  });
}

function encode(codes: ArrayLike<number>, { channels }: Wiring, index: number): Buffer {
  const packets = channels / PACKET_CHANNELS;
  const bytes = Buffer.alloc(packets * PACKET_BYTES);
  for (let packet = 0; packet < packets; packet++) {
    const at = packet * PACKET_BYTES;
    bytes[at] = HEADER;
    bytes[at + 1] = (index * packets + packet + 1) % 256;
    for (let channel = 0; channel < PACKET_CHANNELS; channel++) {
      bytes.writeIntBE(codes[packet * PACKET_CHANNELS + channel], at + codeOffset(channel), 3);
    }
    bytes[at + PACKET_BYTES - 1] = FOOTER;
  }
  return bytes;
}

export const cyton: Protocol = {
  fullScale: 2 ** 23 - 1,
  gains: [1, 2, 4, 6, 8, 12, 24],
  defaultGain: 24,
  defaultBaudRate: 115_200,
  referenceVolts: 4.5,
  startCommand: 'b',
  stopCommand: 's',
  channelChoices: '8 channels, or 16 with the Daisy board',
  carries: (channels) => channels === 8 || channels === 16,
  defaultRateHz: (channels) => (PACKETS_PER_SECOND * PACKET_CHANNELS) / channels,
  bytesPerSample: (channels) => (PACKET_BYTES * channels) / PACKET_CHANNELS,
  decoder,
  encode,
};
