// PLUX's BITalino (r)evolution: one-byte commands, and frames of 3 to 8 bytes with a 4-bit counter and a 4-bit CRC.
import { range } from '../../base/arrays';
import { choiceIndex, pickOptions, refuseChannels } from './common-options';
import { type Decoder, defineProtocol, type Protocol, type SampleSink } from './protocol';

const BAUD_RATE = 115_200;
const RATES_HZ = [1, 10, 100, 1000];
const FRAME_BYTES = [3, 4, 6, 7, 8, 8];
const CHANNEL_BITS = [10, 10, 10, 10, 6, 6];
/** The counter, the CRC and the digital pins lie above the channels. */
const HEAD_BITS = 12;
const MIDDLE_CODE = 512;
/** 3.3 V over 10 bits, behind the EMG sensor's gain of 1009. */
const MICROVOLTS_PER_CODE = 3.3e6 / 1024 / 1009;
/** One frame in 256 of noise passes both checks, so a start takes several in a row. */
const LOCK_FRAMES = 4;

const STOP = 0x00;
const VERSION = 0x07;
const SET_RATE = 0x03;
const START = 0x01;
const COMMAND_MS = 100;
/** A Bluetooth link takes a few seconds to come up. */
const ANSWER_MS = 5000;

/** The remainder by x⁴ + x + 1, with the frame's own CRC taken as zero. */
function checksum(frame: Buffer): number {
  let crc = 0;
  for (const [index, whole] of frame.entries()) {
    const byte = index === frame.length - 1 ? whole & 0xf0 : whole;
    for (let bit = 7; bit >= 0; bit--) {
      crc = (crc << 1) | ((byte >> bit) & 1);
      if (crc & 0x10) crc ^= 0x13;
    }
  }
  return crc;
}

/** Where each channel's lowest bit lies, when the frame is read as one little-endian number. */
function shiftsOf(channels: number): number[] {
  let shift = 8 * FRAME_BYTES[channels - 1] - HEAD_BITS;
  return range(channels).map((channel) => (shift -= CHANNEL_BITS[channel]));
}

/** Codes are given on the 10-bit scale, around 0. */
export function bitalinoDecoder(channels: number, sink: SampleSink): Decoder {
  const length = FRAME_BYTES[channels - 1];
  const shifts = shiftsOf(channels);
  let bytes: Buffer = Buffer.alloc(0);
  let locked = false;
  let last: number | undefined;
  let skippedBytes = 0;

  const frameAt = (frame: number): Buffer => bytes.subarray(frame * length, (frame + 1) * length);
  const counterOf = (frame: number): number => frameAt(frame)[length - 1] >> 4;
  const isIntact = (frame: number): boolean => checksum(frameAt(frame)) === (frameAt(frame)[length - 1] & 15);
  const follow = (first: number, end: number): boolean =>
    range(end - first).every(
      (step) => isIntact(first + step) && counterOf(first + step) === ((counterOf(first) + step) & 15),
    );
  const pass = (): void => {
    const unseen = last === undefined ? 0 : (counterOf(0) - last - 1) & 15;
    // The counter wraps at 16, so the bytes that were passed over tell how often.
    const missed = unseen + 16 * Math.max(0, Math.round((skippedBytes / length - unseen) / 16));
    if (last !== undefined && missed > 0) sink.gap(missed);
    const fields = shifts.map((shift, channel) => {
      const word = bytes[shift >> 3] | (bytes[(shift >> 3) + 1] << 8) | (bytes[(shift >> 3) + 2] << 16);
      return (word >> (shift & 7)) & (2 ** CHANNEL_BITS[channel] - 1);
    });
    const codes = fields.map((field, channel) => (field << (10 - CHANNEL_BITS[channel])) - MIDDLE_CODE);
    sink.sample(
      codes,
      [],
      range(channels).filter((channel) => fields[channel] === 2 ** CHANNEL_BITS[channel] - 1),
    );
    last = counterOf(0);
    skippedBytes = 0;
    bytes = bytes.subarray(length);
  };
  /** A damaged frame passes its own checks too often, so the next must confirm it, or else a pause. */
  const drain = (quiet: boolean): void => {
    for (;;) {
      const whole = Math.floor(bytes.length / length);
      const wanted = locked ? 2 : LOCK_FRAMES;
      const endsHere =
        quiet && bytes.length % length === 0 && whole > 0 && (locked || (last === undefined && skippedBytes === 0));
      if (whole < wanted && !endsHere) return;
      let fits = follow(0, Math.min(wanted, whole));
      if (!fits && locked && isIntact(0)) {
        // Whole frames may be missing after this one. Then those that follow are still in their places.
        if (whole <= LOCK_FRAMES && !endsHere) return;
        fits = whole > 1 && follow(1, Math.min(whole, 1 + LOCK_FRAMES));
      }
      // After damage, the first frame that fits may still begin with stray bytes.
      const skip = !fits ? 1 : !locked && skippedBytes > 0 ? length : 0;
      locked = fits;
      if (skip === 0) pass();
      bytes = bytes.subarray(skip);
      skippedBytes += skip;
    }
  };
  return {
    push(chunk) {
      bytes = Buffer.concat([bytes, chunk]);
      drain(false);
    },
    settle: () => drain(true),
  };
}

export function encodeBitalino(codes: ArrayLike<number>, index: number): Buffer {
  const frame = Buffer.alloc(FRAME_BYTES[codes.length - 1]);
  for (const [channel, shift] of shiftsOf(codes.length).entries()) {
    const bits = CHANNEL_BITS[channel];
    const field = Math.min(2 ** bits - 1, Math.round((codes[channel] + MIDDLE_CODE) / 2 ** (10 - bits)));
    for (let byte = 0; byte < 3; byte++) frame[(shift >> 3) + byte] |= (field << (shift & 7)) >> (8 * byte);
  }
  frame[frame.length - 1] = (index & 15) << 4;
  frame[frame.length - 1] |= checksum(frame);
  return frame;
}

export const bitalino: Protocol = defineProtocol({
  title: 'BITalino',
  hint: 'On its Bluetooth or USB serial port, with EMG sensors on A1 and onwards. A5 and A6 have only 6 bits.',
  options: pickOptions('port', 'channels', 'rateHz'),
  needs: 'port',
  defaults: { channels: 4, rateHz: 1000 },
  format(settings) {
    const { channels, rateHz } = settings;
    if (channels > CHANNEL_BITS.length) refuseChannels(settings, `1 to ${CHANNEL_BITS.length} channels`);
    choiceIndex('A BITalino', 'sample rate', RATES_HZ, rateHz);
    return { channels, rateHz, unit: 'uV', unitsPerCode: MICROVOLTS_PER_CODE, fullScale: MIDDLE_CODE - 1 };
  },

  async connect({ port, channels, rateHz }, session) {
    const link = await session.openSerial({ port, baudRate: BAUD_RATE });
    const command = async (byte: number): Promise<void> => {
      await link.write(Buffer.of(byte));
      await session.sleep(COMMAND_MS);
    };
    // A stop can leave a frame queued. It comes out ahead of the version, and is dropped with it.
    await command(STOP);
    await command(VERSION);
    const patience = {
      timeoutMs: ANSWER_MS,
      complaint: `No BITalino answers on ${port}. Check that it is on and paired.`,
    };
    await link.readText('BITalino', patience, Infinity);
    await link.readText('\n', patience);
    await command((RATES_HZ.indexOf(rateHz) << 6) | SET_RATE);
    await link.write(Buffer.of(((2 ** channels - 1) << 2) | START));
    return {
      link,
      bytesPerSample: FRAME_BYTES[channels - 1],
      decoder: (sink) => bitalinoDecoder(channels, sink),
      stop: () => link.write(Buffer.of(STOP)),
    };
  },

  async emulate({ port }, session, player) {
    const link = await session.openSerial({ port, baudRate: BAUD_RATE });
    let rateHz = RATES_HZ[3];
    for (;;) {
      const [byte] = await link.readBytes(1);
      const channels = range(6).filter((bit) => byte & (4 << bit)).length;
      if (byte === STOP) player.pause();
      else if (byte === VERSION) await link.write('BITalino_v5.2\n');
      else if ((byte & 0x3f) === SET_RATE) rateHz = RATES_HZ[byte >> 6];
      else if ((byte & 3) === START && channels > 0) player.play(link, encodeBitalino, { channels, rateHz });
    }
  },
});
