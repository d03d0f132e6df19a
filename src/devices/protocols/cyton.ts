// OpenBCI Cyton packets: 0xA0, a counter, 8 big-endian int24, 6 auxiliary bytes, 0xC0 to 0xCF.
import { MyographError } from '../../base/errors';
import type { FrameLayout } from '../framing/frame-layout';
import { Framer } from '../framing/framer';
import type { Session } from '../session';
import { chips } from './ads-chips';
import { pickOptions, refuseChannels } from './common-options';
import { type Acquisition, type Decoder, defineProtocol, type Protocol, type SampleSink } from './protocol';
import {
  type BoardSettings,
  baudWarnings,
  boardOptions,
  type Codec,
  connectBoard,
  converterScale,
  type Wiring,
} from './serial-board';

const PACKET_BYTES = 33;
const PACKET_CHANNELS = 8;
const PACKETS_PER_SECOND = 250;
const HEADER = 0xa0;
const FOOTER = 0xc0;

const WITHOUT_DAISY = 'c';
/** The board answers this one with its number of channels. */
const WITH_DAISY = 'C';
const HAS_DAISY = '16$$$';
const LACKS_DAISY = '8$$$';
/** A board that has no Daisy to switch off does not answer. */
const ANSWER_MS = 300;
/** An answer is looked for in this many bytes after the question, as packets may be under way. */
const ANSWER_WITHIN_BYTES = 8192;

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
      sink.sample(codes);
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

export const cytonCodec: Codec = {
  bytesPerSample: (channels) => (PACKET_BYTES * channels) / PACKET_CHANNELS,
  decoder,
  encode,
};

/**
 * A Cyton uses its Daisy board whenever it finds one, and its packets look the same either way. So each start first
 * tells it how many channels are wanted; it may have been switched on since the last.
 */
async function connect(settings: BoardSettings, session: Session): Promise<Acquisition> {
  const board = await connectBoard(cytonCodec, settings, session);
  if (settings.startCommand === 'none') return board;
  const wantsDaisy = settings.channels > PACKET_CHANNELS;
  let answer: string | undefined;
  const hear = (bytes: Buffer): void => {
    if (answer === undefined) return;
    answer += bytes.toString('latin1');
    if (answer.includes(LACKS_DAISY)) {
      throw new MyographError(
        'DEVICE',
        `The Cyton on ${settings.port} finds no Daisy board, so it has 8 channels, not 16. Seat the Daisy, or set 8 channels.`,
      );
    }
    if (answer.includes(HAS_DAISY)) answer = undefined;
    else if (answer.length > ANSWER_WITHIN_BYTES) {
      answer = undefined;
      session.warn('The Cyton did not confirm its Daisy board. Without one, channels 9 to 16 repeat channels 1 to 8.');
    }
  };
  return {
    ...board,
    async start() {
      if (wantsDaisy) answer ??= '';
      await board.link.write(wantsDaisy ? WITH_DAISY : WITHOUT_DAISY);
      await session.sleep(ANSWER_MS);
      await board.start?.();
    },
    decoder(sink) {
      const packets = board.decoder(sink);
      return {
        push(bytes) {
          const at = answer === undefined ? -1 : bytes.indexOf(HAS_DAISY);
          hear(bytes);
          // A board that was left running answers between two packets, which is no gap.
          packets.push(at < 0 ? bytes : Buffer.concat([bytes.subarray(0, at), bytes.subarray(at + HAS_DAISY.length)]));
        },
        settle: (ended) => packets.settle?.(ended),
      };
    },
  };
}

const sampleRate = ({ rateHz, channels }: BoardSettings): number =>
  rateHz ?? (PACKETS_PER_SECOND * PACKET_CHANNELS) / channels;

export const cyton: Protocol = defineProtocol({
  title: 'OpenBCI Cyton',
  hint: 'With 16 channels the Daisy board is used, and with 8 it is switched off. The gain must be what the board is set to.',
  options: { ...boardOptions, ...pickOptions('gain', 'externalGain') },
  needs: 'port',
  defaults: { channels: 8, gain: 24, baudRate: 115_200, startCommand: 'b', stopCommand: 's' },
  placeholders: { rateHz: '250, or 125 with Daisy' },
  format(settings) {
    const { channels } = settings;
    if (channels !== 8 && channels !== 16) refuseChannels(settings, '8 channels, or 16 with the Daisy board');
    const scale = converterScale(chips.ads1299, { ...settings, referenceVolts: chips.ads1299.referenceVolts });
    return { channels, rateHz: sampleRate(settings), ...scale };
  },
  warnings: (settings) => baudWarnings(cytonCodec, { ...settings, rateHz: sampleRate(settings) }),
  connect,
  async emulate(settings, session, player) {
    const link = await session.openSerial(settings);
    // It streams from the first moment, like a board that was left running.
    player.play(link, (codes, index) => encode(codes, settings, index));
    return link.consume((bytes) => {
      if (bytes.includes(WITH_DAISY)) link.write(`${settings.channels}$$$`).catch(() => undefined);
    });
  },
});
