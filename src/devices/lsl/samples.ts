// Samples as they travel in an LSL feed (data protocol 110, little-endian): a tag, perhaps a time, and the values.
import { range } from '../../base/arrays';
import { MyographError } from '../../base/errors';

const DEDUCED_TIME = 1;
const STATED_TIME = 2;
const TIME_BYTES = 8;
const TEST_TIME = 123_456.789;
export const MAX_MARKER_BYTES = 65_536;

interface NumberFormat {
  bytes: number;
  read(view: DataView, at: number): number;
  write(view: DataView, at: number, value: number): void;
  /** What the test samples add to each value. */
  testBase: number;
  fullScale?: number;
}

export const numberFormats = {
  float32: {
    bytes: 4,
    read: (view, at) => view.getFloat32(at, true),
    write: (view, at, value) => view.setFloat32(at, value, true),
    testBase: 0,
  },
  double64: {
    bytes: 8,
    read: (view, at) => view.getFloat64(at, true),
    write: (view, at, value) => view.setFloat64(at, value, true),
    testBase: 2 ** 24 + 1,
  },
  int8: {
    bytes: 1,
    read: (view, at) => view.getInt8(at),
    write: (view, at, value) => view.setInt8(at, value),
    testBase: 1,
    fullScale: 2 ** 7 - 1,
  },
  int16: {
    bytes: 2,
    read: (view, at) => view.getInt16(at, true),
    write: (view, at, value) => view.setInt16(at, value, true),
    testBase: 2 ** 8 + 1,
    fullScale: 2 ** 15 - 1,
  },
  int32: {
    bytes: 4,
    read: (view, at) => view.getInt32(at, true),
    write: (view, at, value) => view.setInt32(at, value, true),
    testBase: 2 ** 16 + 1,
    fullScale: 2 ** 31 - 1,
  },
  int64: {
    bytes: 8,
    read: (view, at) => Number(view.getBigInt64(at, true)),
    write: (view, at, value) => view.setBigInt64(at, BigInt(value), true),
    testBase: 2 ** 31 + 1,
  },
} satisfies Record<string, NumberFormat>;

export type ValueFormat = keyof typeof numberFormats | 'string';

export interface SampleShape {
  format: ValueFormat;
  channels: number;
}

export const numberFormat = (format: ValueFormat): NumberFormat | undefined =>
  format === 'string' ? undefined : numberFormats[format];

export const viewOf = (bytes: Buffer): DataView => new DataView(bytes.buffer, bytes.byteOffset, bytes.length);

/** The clock of LSL on this machine, in seconds. liblsl reads the same one. */
export const lslClock = (): number => Number(process.hrtime.bigint()) / 1e9;

/** The start of the sample at `at`, once it has come. Without a `time`, it follows the last by one period. */
export function readHead(bytes: Buffer, at: number): { time?: number; valuesAt: number } | undefined {
  if (at >= bytes.length) return undefined;
  if (bytes[at] === DEDUCED_TIME) return { valuesAt: at + 1 };
  if (bytes[at] !== STATED_TIME) {
    throw new MyographError('DEVICE', 'The LSL stream does not send what it describes. Restart its program.');
  }
  const valuesAt = at + 1 + TIME_BYTES;
  return valuesAt > bytes.length ? undefined : { time: bytes.readDoubleLE(at + 1), valuesAt };
}

/** A byte that gives the width of the length, the length, and the text. */
function readString(bytes: Buffer, at: number): [string, number] | undefined {
  if (at >= bytes.length || at + 1 + bytes[at] > bytes.length) return undefined;
  const start = at + 1 + bytes[at];
  const length = bytes.subarray(at + 1, start).reduceRight((total, byte) => 256 * total + byte, 0);
  if (length > MAX_MARKER_BYTES) {
    throw new MyographError(
      'LIMIT',
      `An LSL marker is beyond the limit of ${MAX_MARKER_BYTES} bytes. Send names only.`,
    );
  }
  return start + length > bytes.length ? undefined : [bytes.toString('utf8', start, start + length), start + length];
}

/** One sample of any format, with its values as text, and its length in bytes. For markers, which are few. */
export function readMarker(
  { format, channels }: SampleShape,
  bytes: Buffer,
): [{ time?: number; values: string[] }, number] | undefined {
  const head = readHead(bytes, 0);
  if (!head) return undefined;
  const numbers = numberFormat(format);
  const values: string[] = [];
  let at = head.valuesAt;
  while (values.length < channels) {
    if (numbers && at + numbers.bytes > bytes.length) return undefined;
    const value = numbers
      ? ([String(numbers.read(viewOf(bytes), at)), at + numbers.bytes] as const)
      : readString(bytes, at);
    if (!value) return undefined;
    values.push(value[0]);
    at = value[1];
  }
  return [{ time: head.time, values }, at];
}

function encodeString(value: string | number): Buffer {
  const text = Buffer.from(String(value));
  const width = text.length < 256 ? 1 : 4;
  const length = Buffer.alloc(1 + width, width);
  length.writeUIntLE(text.length, 1, width);
  return Buffer.concat([length, text]);
}

export function encodeSample(format: ValueFormat, values: ArrayLike<number | string>, time?: number): Buffer {
  const numbers = numberFormat(format);
  const valuesAt = time === undefined ? 1 : 1 + TIME_BYTES;
  const bytes = Buffer.alloc(valuesAt + values.length * (numbers?.bytes ?? 0));
  bytes[0] = time === undefined ? DEDUCED_TIME : STATED_TIME;
  if (time !== undefined) bytes.writeDoubleLE(time, 1);
  if (!numbers) return Buffer.concat([bytes, ...Array.from(values, encodeString)]);
  const view = viewOf(bytes);
  for (let index = 0; index < values.length; index++)
    numbers.write(view, valuesAt + index * numbers.bytes, Number(values[index]));
  return bytes;
}

/** The two known samples that open every feed, by which an inlet checks that it reads the values rightly. */
export function testSamples({ format, channels }: SampleShape): Buffer {
  const numbers = numberFormat(format);
  const samples = [4, 2].map((offset) => {
    const magnitude = (channel: number): number =>
      numbers ? (channel + offset + numbers.testBase) % (numbers.fullScale ?? Infinity) : channel + 10;
    return encodeSample(
      format,
      range(channels).map((channel) => (-1) ** channel * magnitude(channel)),
      TEST_TIME,
    );
  });
  return Buffer.concat(samples);
}
