// Reads the samples of an LSL signal feed, and tells gaps from their times.
import type { Decoder, SampleSink } from '../protocols/protocol';
import type { Labels } from './labels';
import { numberFormats, readHead, viewOf } from './samples';

/** Where times are those at which a program got its samples, only a longer pause is taken for a loss. */
const JITTER_SECONDS = 0.5;
/** In periods. */
const ON_TIME = 0.02;

export interface Feed {
  format: keyof typeof numberFormats;
  /** In the feed, of which the sink reads as many as it wants. */
  channels: number;
  rateHz: number;
  labels?: Labels;
}

export class SignalDecoder implements Decoder {
  private bytes: Buffer = Buffer.alloc(0);
  private readonly values: Float64Array;
  private statedTime?: number;
  private samplesSinceStated = 0;
  /** Every time so far has been a whole number of periods after the last, so times count samples. */
  private exact = true;

  constructor(
    private readonly feed: Feed,
    private readonly sink: SampleSink,
  ) {
    this.values = new Float64Array(feed.channels);
  }

  push(bytes: Buffer): void {
    this.bytes = Buffer.concat([this.bytes, bytes]);
    this.drain(false);
  }

  settle(ended: boolean): void {
    if (!ended) this.drain(true);
  }

  /**
   * Before liblsl 1.17.4, a closing outlet sends one false sample, with a time. So a sample with a time is passed on only
   * once another byte has followed it, or, if it is on time, once the link has stayed open in silence.
   */
  private drain(quiet: boolean): void {
    const { bytes, values } = this;
    const { bytes: width, read } = numberFormats[this.feed.format];
    const view = viewOf(bytes);
    let at = 0;
    try {
      for (let head = readHead(bytes, at); head; head = readHead(bytes, at)) {
        const end = head.valuesAt + values.length * width;
        const mayBeFalse = head.time !== undefined && (!quiet || this.isLate(head.time));
        if (end > bytes.length || (end === bytes.length && mayBeFalse)) break;
        for (let channel = 0; channel < values.length; channel++)
          values[channel] = read(view, head.valuesAt + channel * width);
        const time = this.advance(head.time);
        this.feed.labels?.apply(time, this.sink);
        this.sink.sample(values);
        at = end;
      }
    } finally {
      this.bytes = bytes.subarray(at);
    }
  }

  private isLate(time: number): boolean {
    return time - (this.statedTime ?? time) - this.samplesSinceStated / this.feed.rateHz > JITTER_SECONDS;
  }

  /** Returns the sample's time, and reports a gap before it. */
  private advance(stated?: number): number {
    const { rateHz } = this.feed;
    const due = (this.statedTime ?? 0) + ++this.samplesSinceStated / rateHz;
    if (stated === undefined || !Number.isFinite(stated)) return due;
    if (this.statedTime !== undefined) {
      const periodsLate = (stated - due) * rateHz;
      const missing = Math.round(periodsLate);
      this.exact &&= missing >= 0 && Math.abs(periodsLate - missing) < ON_TIME;
      const isGap = this.exact ? missing > 0 : stated - due > JITTER_SECONDS;
      if (isGap && missing > 0) this.sink.gap(Math.min(missing, 2 ** 31));
    }
    this.statedTime = stated;
    this.samplesSinceStated = 0;
    return stated;
  }
}
