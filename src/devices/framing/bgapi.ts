// The packets of Bluegiga's BLED112 dongle: type, payload length, class, id, and a little-endian payload.

const HEADER_BYTES = 4;
const RESPONSE = 0x00;
const EVENT = 0x80;
const MAX_PAYLOAD_BYTES = 64;
const LAST_CLASS = 9;

export interface Packet {
  /** Otherwise a command, or the response to one. */
  isEvent: boolean;
  /** Class and id, as in 0x0405 for class 4, id 5. */
  code: number;
  payload: Buffer;
}

export function encodePacket(code: number, payload: Iterable<number> = [], isEvent = false): Buffer {
  const bytes = [...payload];
  return Buffer.from([isEvent ? EVENT : RESPONSE, bytes.length, code >> 8, code & 0xff, ...bytes]);
}

/** The first whole packet, and where it ends. Bytes that cannot start one are passed over. */
export function readPacket(bytes: Buffer): [Packet, number] | undefined {
  for (let at = 0; at + HEADER_BYTES <= bytes.length; at++) {
    const [type, length, packetClass] = bytes.subarray(at);
    if ((type !== RESPONSE && type !== EVENT) || length > MAX_PAYLOAD_BYTES || packetClass > LAST_CLASS) continue;
    const end = at + HEADER_BYTES + length;
    if (end > bytes.length) return undefined;
    return [
      { isEvent: type === EVENT, code: bytes.readUInt16BE(at + 2), payload: bytes.subarray(at + HEADER_BYTES, end) },
      end,
    ];
  }
  return undefined;
}
