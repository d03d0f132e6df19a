// Cuts bytes into frames of signed words that have no header or checksum, only a 16-bit counter near their end.
import { range } from '../../base/arrays';
import type { Decoder, SampleSink } from '../protocols/protocol';

const LOCK_FRAMES = 8;
/** Fewer will do before a pause, if they end exactly where the bytes do. */
const QUIET_LOCK_FRAMES = 2;
const COUNTER_MASK = 0xffff;

export interface WordFormat {
  wordBytes: 2 | 3;
  littleEndian?: boolean;
  /** The words in a frame. Of several lengths, the counter shows the right one. */
  frameWords: number[];
  /** The counter is this many words from the frame's end; 1 is the last. */
  counterFromEnd: number;
  /** Which word each channel is. */
  channelWords: number[];
}

export class CountedFrames implements Decoder {
  private bytes: Buffer = Buffer.alloc(0);
  private at = 0;
  /** In bytes. One remains once frames have been found. */
  private lengths: number[];
  private locked = false;
  private counter?: number;
  private readonly codes: Int32Array;

  constructor(
    private readonly format: WordFormat,
    private readonly sink: SampleSink,
  ) {
    this.lengths = format.frameWords.map((words) => words * format.wordBytes);
    this.codes = new Int32Array(format.channelWords.length);
  }

  push(bytes: Buffer): void {
    this.bytes = Buffer.concat([this.bytes.subarray(this.at), bytes]);
    this.at = 0;
    while (this.locked ? this.follow() : this.seek());
  }

  settle(): void {
    const left = this.bytes.length - this.at;
    const fitting = this.lengths.filter(
      (length) =>
        left % length === 0 && left / length >= QUIET_LOCK_FRAMES && this.counts(this.at, length, left / length),
    );
    if (this.locked || fitting.length !== 1) return;
    this.lock(this.at, fitting[0]);
    while (this.locked && this.follow());
  }

  private word(at: number): number {
    const { bytes } = this;
    const { wordBytes, littleEndian } = this.format;
    if (littleEndian) return ((bytes[at + 1] << 24) >> 16) | bytes[at];
    const high = ((bytes[at] << 24) >> 16) | bytes[at + 1];
    return wordBytes === 2 ? high : (high << 8) | bytes[at + 2];
  }

  private counterOf(frameAt: number, length: number): number {
    return this.word(frameAt + length - this.format.counterFromEnd * this.format.wordBytes) & COUNTER_MASK;
  }

  private counts(at: number, length: number, frames: number): boolean {
    const first = this.counterOf(at, length);
    for (let frame = 1; frame < frames; frame++) {
      if (this.counterOf(at + frame * length, length) !== ((first + frame) & COUNTER_MASK)) return false;
    }
    return true;
  }

  /** Passes on one frame, or loses the lock. Returns false to wait for bytes. */
  private follow(): boolean {
    const { at, codes, format } = this;
    const [length] = this.lengths;
    if (at + length > this.bytes.length) return false;
    const counter = this.counterOf(at, length);
    this.locked = counter === (((this.counter ?? 0) + 1) & COUNTER_MASK);
    if (!this.locked) return true;
    for (let channel = 0; channel < codes.length; channel++) {
      codes[channel] = this.word(at + format.channelWords[channel] * format.wordBytes);
    }
    this.sink.sample(codes);
    this.counter = counter;
    this.at += length;
    return true;
  }

  /** Locks, or moves on by a frame. Returns false to wait for bytes. */
  private seek(): boolean {
    const { at, lengths } = this;
    const longest = Math.max(...lengths);
    if (this.bytes.length - at < (LOCK_FRAMES + 1) * longest) return false;
    // A device that drops samples drops whole frames, so the old place comes first.
    const inPlace = lengths.find((length) => this.counts(at, length, LOCK_FRAMES));
    if (inPlace) return this.lock(at, inPlace);
    const places = lengths.flatMap((length) =>
      range(length).flatMap((shift) => (this.counts(at + shift, length, LOCK_FRAMES) ? [{ shift, length }] : [])),
    );
    // A channel that ramps counts too. Reading from the wrong place would swap channels, so a rival means waiting.
    if (places.length !== 1) {
      this.at += longest;
      return true;
    }
    // After stray bytes, the first frame that counts may still begin with some of them.
    const [{ shift, length }] = places;
    return this.lock(at + shift + length, length);
  }

  private lock(at: number, length: number): true {
    const before = (this.counterOf(at, length) - 1) & COUNTER_MASK;
    if (this.counter !== undefined && before !== this.counter) this.sink.gap((before - this.counter) & COUNTER_MASK);
    this.counter = before;
    this.lengths = [length];
    this.at = at;
    this.locked = true;
    return true;
  }
}

/** A frame of the first length, with 0 in the words that are no channel. */
export function encodeCountedFrame(format: WordFormat, codes: ArrayLike<number>, index: number): Buffer {
  const { wordBytes, littleEndian, frameWords, counterFromEnd, channelWords } = format;
  const bytes = Buffer.alloc(frameWords[0] * wordBytes);
  const put = (word: number, value: number): void => {
    for (let byte = 0; byte < wordBytes; byte++) {
      bytes[word * wordBytes + (littleEndian ? byte : wordBytes - 1 - byte)] = value >> (8 * byte);
    }
  };
  for (const [channel, word] of channelWords.entries()) put(word, codes[channel]);
  put(frameWords[0] - counterFromEnd, index & COUNTER_MASK);
  return bytes;
}
