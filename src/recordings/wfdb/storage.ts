// The ways in which WFDB packs counts into bytes, by the number of the format.

export interface Storage {
  /** So many counts share so many bytes. */
  counts: number;
  bytes: number;
  /** The lowest count of this many bits marks a missing sample. */
  bits: number;
  /** Each count is the step from the signal's last. */
  differences?: boolean;
  /** Count `index` of the group that starts at byte `at`. */
  read(data: Buffer, at: number, index: number): number;
}

const signed = (value: number, bits: number): number => (value << (32 - bits)) >> (32 - bits);
const whole = (bytes: number, read: Storage['read']): Storage => ({ counts: 1, bytes, bits: 8 * bytes, read });

export const STORAGES: Record<string, Storage | undefined> = {
  8: { ...whole(1, (data, at) => data.readInt8(at)), bits: 32, differences: true },
  16: whole(2, (data, at) => data.readInt16LE(at)),
  24: whole(3, (data, at) => data.readIntLE(at, 3)),
  32: whole(4, (data, at) => data.readInt32LE(at)),
  61: whole(2, (data, at) => data.readInt16BE(at)),
  80: whole(1, (data, at) => data[at] - 128),
  160: whole(2, (data, at) => data.readUInt16LE(at) - 32768),
  212: {
    counts: 2,
    bytes: 3,
    bits: 12,
    read: (data, at, index) => signed(data[at + 2 * index] | ((data[at + 1] >> (4 * index)) << 8), 12),
  },
  310: {
    counts: 3,
    bytes: 4,
    bits: 10,
    read: (data, at, index) =>
      signed(index < 2 ? data.readUInt16LE(at + 2 * index) >> 1 : (data[at + 1] >> 3) | ((data[at + 3] >> 3) << 5), 10),
  },
  311: { counts: 3, bytes: 4, bits: 10, read: (data, at, index) => signed(data.readUInt32LE(at) >>> (10 * index), 10) },
};
