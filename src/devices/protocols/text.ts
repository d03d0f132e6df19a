// One line of decimal counts a sample, among whatever else a sketch prints.
import { ads1198Chip, MAX_DEVICE_CHANNELS } from './ads1198';
import { type Decoder, NO_CHANNELS, type Protocol, type SampleSink, type Wiring } from './protocol';

/** Longer lines are no samples, and are not kept. */
const MAX_LINE_LENGTH = 4096;
/** Three digits, half a sign and a separator. */
const TYPICAL_FIELD_BYTES = 4.5;

/** The line's counts, if it holds nothing else. One separator may trail. */
export function countsIn(line: string): number[] | undefined {
  if (line.length > MAX_LINE_LENGTH) return undefined;
  const fields = line.trim().split(/\s*[,;]\s*|\s+/);
  if (fields.at(-1) === '') fields.pop();
  return fields.length > 0 && fields.every((field) => /^[+-]?\d{1,9}$/.test(field)) ? fields.map(Number) : undefined;
}

function decoder({ channels }: Wiring, sink: SampleSink): Decoder {
  const codes = new Int32Array(channels);
  let unfinished = '';
  let started = false;
  const read = (line: string): void => {
    const counts = countsIn(line);
    if (counts?.length === channels) {
      started = true;
      codes.set(counts);
      sink.sample(codes, NO_CHANNELS);
    } else if (started && !/[a-z]{2}/i.test(line)) {
      // Mostly numbers and no words: a damaged sample, or two run together, rather than a banner or an echo.
      const numbers = line.match(/\d+/g)?.length ?? 0;
      if (2 * numbers > channels) sink.gap(Math.round(numbers / channels));
    }
  };
  return {
    push(bytes) {
      const lines = (unfinished + bytes.toString('latin1')).split(/[\r\n]+/);
      unfinished = (lines.pop() ?? '').slice(0, MAX_LINE_LENGTH + 1);
      for (const line of lines) read(line);
    },
    // A line without its end may lack digits, so silence confirms nothing.
    settle: () => undefined,
  };
}

export const text: Protocol = {
  ...ads1198Chip,
  defaultBaudRate: 250_000,
  startCommand: '1,0\n',
  stopCommand: '0,0\n',
  channelChoices: `1 to ${MAX_DEVICE_CHANNELS} channels`,
  carries: () => true,
  defaultRateHz: () => 500,
  bytesPerSample: (channels) => Math.ceil(TYPICAL_FIELD_BYTES * channels) + 1,
  decoder,
  encode: (codes) => Buffer.from(`${Array.from(codes).join(',')}\r\n`),
};
