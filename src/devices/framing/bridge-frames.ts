// The frames of firmware/bridge: a mark, a kind, a body of fixed length, and the CRC-32 of all three.

const MARK = 0xa5;
const KINDS = { sample: 0x53, text: 0x54 };
const HEAD_BYTES = 2;
const TEXT_BYTES = 32;
const CRC_BYTES = 4;

export const FRAMING_BYTES: number = HEAD_BYTES + CRC_BYTES;

const CRC_TABLE = Int32Array.from({ length: 256 }, (_, byte) => {
  let crc = byte;
  for (let bit = 0; bit < 8; bit++) crc = (crc >>> 1) ^ (crc & 1 ? 0xedb88320 : 0);
  return crc;
});

/** As zlib's, which Node.js offers only from 20.15. */
function crc32(bytes: Buffer, start: number, end: number): number {
  let crc = -1;
  for (let at = start; at < end; at++) crc = (crc >>> 8) ^ CRC_TABLE[(crc ^ bytes[at]) & 0xff];
  return ~crc >>> 0;
}

export interface Found {
  /** Bytes before this are used up, with or without a frame. */
  end: number;
  sample?: Buffer;
  text?: string;
}

/** The first intact frame from `from` on. Samples are passed over until the length of their body is known. */
export function findFrame(bytes: Buffer, from: number, sampleBytes?: number): Found {
  for (let at = bytes.indexOf(MARK, from); at >= 0; at = bytes.indexOf(MARK, at + 1)) {
    if (at + HEAD_BYTES > bytes.length) return { end: at };
    const kind = bytes[at + 1];
    const bodyBytes = kind === KINDS.text ? TEXT_BYTES : kind === KINDS.sample ? sampleBytes : undefined;
    if (bodyBytes === undefined) continue;
    const crcAt = at + HEAD_BYTES + bodyBytes;
    const end = crcAt + CRC_BYTES;
    if (end > bytes.length) return { end: at };
    if (crc32(bytes, at, crcAt) !== bytes.readUInt32LE(crcAt)) continue;
    const body = bytes.subarray(at + HEAD_BYTES, crcAt);
    return kind === KINDS.text ? { end, text: body.toString('latin1').split('\0')[0] } : { end, sample: body };
  }
  return { end: bytes.length };
}

export function frameOf(kind: keyof typeof KINDS, body: Buffer): Buffer {
  const frame = Buffer.concat([Buffer.of(MARK, KINDS[kind]), body], body.length + FRAMING_BYTES);
  const crcAt = frame.length - CRC_BYTES;
  frame.writeUInt32LE(crc32(frame, 0, crcAt), crcAt);
  return frame;
}

export function textFrame(text: string): Buffer {
  return frameOf('text', Buffer.concat([Buffer.from(text, 'latin1')], TEXT_BYTES));
}
