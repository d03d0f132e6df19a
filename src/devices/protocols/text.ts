// An ADS1198's codes as one line of whole numbers a sample, as the ADS119X Arduino library prints them.
import { lineDecoder, numbersIn } from '../framing/lines';
import { chips, MAX_BOARD_CHANNELS } from './ads-chips';
import { ads1198Options } from './ads1198';
import { refuseChannels } from './common-options';
import { defineProtocol, type Protocol } from './protocol';
import { baudWarnings, type Codec, connectBoard, converterScale, emulateBoard } from './serial-board';

/** Three digits, half a sign and a separator. */
const TYPICAL_FIELD_BYTES = 4.5;
/** The chip's own after a reset. */
const ASSUMED_GAIN = 6;
const GAIN_ADVICE = `The ADS119X library's examples set gain 1, but an empty gain means ${ASSUMED_GAIN}. With them, set the gain to 1, or the microvolts are ${ASSUMED_GAIN} times too small.`;

export const countsIn = (line: string): number[] | undefined => numbersIn(line, /^[+-]?\d{1,9}$/);

export const textCodec: Codec = {
  bytesPerSample: (channels) => Math.ceil(TYPICAL_FIELD_BYTES * channels) + 1,
  decoder: ({ channels }, sink) => lineDecoder(channels, countsIn, sink),
  encode: (codes) => Buffer.from(`${Array.from(codes).join(',')}\r\n`),
};

export const text: Protocol = defineProtocol({
  title: 'ADS1198: text lines',
  hint: `Sample rate and gain must be what the firmware sets. ${GAIN_ADVICE}`,
  options: ads1198Options,
  needs: 'port',
  defaults: { channels: 8, rateHz: 500, baudRate: 250_000, startCommand: '1,0\\n', stopCommand: '0,0\\n' },
  placeholders: { gain: String(ASSUMED_GAIN) },
  format(settings) {
    const { channels, rateHz, gain = ASSUMED_GAIN } = settings;
    if (channels > MAX_BOARD_CHANNELS) refuseChannels(settings, `1 to ${MAX_BOARD_CHANNELS} channels`);
    return { channels, rateHz, ...converterScale(chips.ads1198, { ...settings, gain }) };
  },
  warnings: (settings) => [...baudWarnings(textCodec, settings), ...(settings.gain ? [] : [GAIN_ADVICE])],
  connect: (settings, session) => connectBoard(textCodec, settings, session),
  emulate: (settings, session, player) => emulateBoard(textCodec, settings, session, player),
});
