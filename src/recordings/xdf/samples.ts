// The samples of one XDF stream, with their times.
import type { Bytes } from '../byte-source';
import { refuseDamaged } from '../recording';
import { buffered, countAt, type XdfStream } from './chunks';

type NumberReader = [width: number, read: (data: Buffer, at: number) => number];

const NUMBERS = new Map<string | undefined, NumberReader>([
  ['int8', [1, (data, at) => data.readInt8(at)]],
  ['int16', [2, (data, at) => data.readInt16LE(at)]],
  ['int32', [4, (data, at) => data.readInt32LE(at)]],
  ['int64', [8, (data, at) => Number(data.readBigInt64LE(at))]],
  ['float32', [4, (data, at) => data.readFloatLE(at)]],
  ['double64', [8, (data, at) => data.readDoubleLE(at)]],
]);

export const holdsNumbers = ({ info }: XdfStream): boolean => NUMBERS.has(info.get('channel_format'));
export const rateOf = ({ info }: XdfStream): number => Number(info.get('nominal_srate')) || 0;

export interface Samples {
  /** By the stream's own clock. */
  times: number[];
  /** [samples, columns] */
  numbers: number[];
  /** The first channel of a stream of texts. */
  texts: string[];
}

/** A chunk at a time. A sample without a stamp follows the one before by the stream's period. */
export async function* samplesOf(file: Bytes, stream: XdfStream, columns: number[]): AsyncGenerator<Samples> {
  const bytes = buffered(file);
  const [width, read] = NUMBERS.get(stream.info.get('channel_format')) ?? [0];
  const period = rateOf(stream) > 0 ? 1 / rateOf(stream) : 0;
  let time = 0;
  for (const [start, end] of stream.chunks) {
    const data = await bytes.read(start, end - start);
    const samples: Samples = { times: [], numbers: [], texts: [] };
    let [count, at] = countAt(data, 0);
    const take = (length: number): number => {
      at += length;
      return at <= data.length ? at - length : refuseDamaged('A chunk of samples ends early');
    };
    for (; count > 0; count--) {
      time = data[take(1)] === 0 ? time + period : data.readDoubleLE(take(8));
      if (!Number.isFinite(time)) refuseDamaged('The time of a sample is unreadable');
      samples.times.push(time);
      const row = take(width * stream.channelCount);
      if (read) for (const column of columns) samples.numbers.push(read(data, row + column * width));
      for (let channel = 0; !read && channel < stream.channelCount; channel++) {
        const [length, textAt] = countAt(data, at);
        take(textAt - at + length);
        if (channel === 0) samples.texts.push(data.toString('utf8', textAt, at));
      }
    }
    if (at !== data.length) refuseDamaged('A chunk of samples does not fit its stream');
    yield samples;
  }
}

/** Gives what brings the stream's times, taken in order, onto the recorder's clock. */
export function recorderClock({ clockOffsets }: XdfStream): (time: number) => number {
  let at = 0;
  return (time) => {
    while (clockOffsets[at + 1]?.[0] <= time) at++;
    return time + (clockOffsets[at]?.[1] ?? 0);
  };
}
