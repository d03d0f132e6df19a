// The chunks of an XDF file: the header of each stream, where its samples lie, and the offsets of its clock.
import type { Bytes } from '../byte-source';
import { MAX_COLUMNS, MAX_DESCRIPTION_BYTES, MAX_XDF_CHUNKS, requireWithin } from '../limits';
import { type Reading, refuseDamaged } from '../recording';
import { xmlReader } from '../xml';

const TAG = { streamHeader: 2, samples: 3, clockOffset: 4 };
const WINDOW_BYTES = 2 ** 18;

export interface XdfStream {
  /** The plain fields of its header, such as `name`, `type`, `nominal_srate` and `channel_format`. */
  info: Map<string, string>;
  channelCount: number;
  /** `label`, `unit` and `type`, where the header has them. */
  channels: Map<string, string>[];
  /** The content of its chunks of samples, as start and end. */
  chunks: [number, number][];
  /** When each was measured, and what to add to get the recorder's time. */
  clockOffsets: [number, number][];
}

/** A byte that says 1, 4 or 8, and a number of that many bytes. Gives the number and the position after it. */
export function countAt(data: Buffer, at: number): [number, number] {
  const width = data[at];
  if (![1, 4, 8].includes(width) || at + 1 + width > data.length) refuseDamaged('One of its lengths is unreadable');
  return [width === 8 ? Number(data.readBigUInt64LE(at + 1)) : data.readUIntLE(at + 1, width), at + 1 + width];
}

/** Chunks are often tiny, so many are fetched at once. */
export function buffered(bytes: Bytes): Bytes {
  let [start, held]: [number, Buffer] = [0, Buffer.alloc(0)];
  return {
    size: bytes.size,
    async read(offset, length) {
      if (offset < start || offset + length > start + held.length) {
        [start, held] = [
          offset,
          await bytes.read(offset, Math.max(length, Math.min(WINDOW_BYTES, bytes.size - offset))),
        ];
      }
      return held.subarray(offset - start, offset - start + length);
    },
  };
}

async function streamIn(xml: Buffer): Promise<XdfStream> {
  const stream: XdfStream = { info: new Map(), channelCount: 0, channels: [], chunks: [], clockOffsets: [] };
  const write = await xmlReader({
    open: (name) => name === 'channel' && stream.channels.push(new Map()),
    close(name, text, parent) {
      if (parent === 'info') stream.info.set(name, text.trim());
      if (parent === 'channel') stream.channels.at(-1)?.set(name, text.trim());
    },
  });
  write(xml.toString().replace(/\0+$/, ''));
  write(null);
  stream.channelCount = Number(stream.info.get('channel_count'));
  if (!(Number.isInteger(stream.channelCount) && stream.channelCount >= 0))
    refuseDamaged('The header of a stream is unreadable');
  requireWithin(stream.channelCount, MAX_COLUMNS, 'channels in a stream', 'Record fewer');
  return stream;
}

export async function streamsIn(file: Bytes, { notify }: Reading): Promise<XdfStream[]> {
  const bytes = buffered(file);
  const streams = new Map<number, XdfStream>();
  for (let [at, chunks] = [4, 0]; at < bytes.size; chunks++) {
    requireWithin(chunks, MAX_XDF_CHUNKS, 'chunks in an XDF file', 'Record in shorter files');
    const start = await bytes.read(at, Math.min(32, bytes.size - at));
    const [length, tagAt] = start.length > 8 ? countAt(start, 0) : [Infinity, 0];
    const [content, end] = [at + tagAt + 6, at + tagAt + length];
    if (end > bytes.size) {
      notify('Its last chunk is cut short and was left out.');
      break;
    }
    at = end;
    if (length < 6) continue;
    const [tag, id] = [start.readUInt16LE(tagAt), start.readUInt32LE(tagAt + 2)];
    if (!Object.values(TAG).includes(tag)) continue;
    requireWithin(length, MAX_DESCRIPTION_BYTES, 'bytes in an XDF chunk', 'Record it again');
    if (tag === TAG.streamHeader) streams.set(id, await streamIn(await bytes.read(content, end - content)));
    const stream = streams.get(id) ?? refuseDamaged('It has samples of a stream that it does not describe');
    if (tag === TAG.samples) stream.chunks.push([content, end]);
    if (tag === TAG.clockOffset && length >= 22) {
      stream.clockOffsets.push([start.readDoubleLE(tagAt + 6), start.readDoubleLE(tagAt + 14)]);
    }
  }
  return [...streams.values()];
}
