// Lines of decimal numbers from any sketch, such as one that prints analogRead() of a few MyoWare sensors.
import { lineDecoder, numbersIn } from '../framing/lines';
import { pickOptions } from './common-options';
import { defineProtocol, type Protocol } from './protocol';
import { baudWarnings, boardOptions, type Codec, connectBoard, emulateBoard } from './serial-board';

const DECIMAL = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d{1,2})?$/i;
/** The Arduino Serial Plotter's names, as in "flexor:512". */
const NAME = /\b[a-z]\w{0,31}: ?/gi;

export const linesCodec: Codec = {
  // Three digits and a separator for each, and the line's end.
  bytesPerSample: (channels) => 4 * channels + 1,
  decoder: ({ channels }, sink) => {
    // With a single channel, a line such as "Rate: 500" is more likely a banner than a sample.
    const parse = (line: string): number[] | undefined =>
      numbersIn(channels > 1 || !line.includes(': ') ? line.replace(NAME, '') : line, DECIMAL);
    return lineDecoder(channels, parse, sink);
  },
  encode: (values) => Buffer.from(`${Array.from(values, (value) => Number(value.toFixed(2))).join(',')}\r\n`),
};

export const lines: Protocol = defineProtocol({
  title: 'Lines of numbers (Arduino, MyoWare)',
  hint: 'One line a sample, with commas, tabs or spaces between the values. Channels and sample rate must be those of the sketch.',
  options: { ...boardOptions, ...pickOptions('scale') },
  needs: 'port',
  defaults: { channels: 4, rateHz: 500, baudRate: 115_200, startCommand: 'none', stopCommand: 'none' },
  placeholders: { scale: 'No unit' },
  format: ({ channels, rateHz, scale }) => ({
    channels,
    rateHz,
    unit: scale ? 'uV' : 'a.u.',
    unitsPerCode: scale ?? 1,
  }),
  warnings: (settings) => baudWarnings(linesCodec, settings),
  connect: (settings, session) => connectBoard(linesCodec, settings, session),
  emulate: (settings, session, player) => emulateBoard(linesCodec, settings, session, player),
});
