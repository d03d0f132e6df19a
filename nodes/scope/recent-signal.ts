// The last seconds of one stream. They are copied: blocks held that long would outlive the sweeps of `buffer-sweeper`.
import { type Block, type Signal, samplesIn } from '../../src/signal/signal';

/** Beyond this, less time is kept than was asked for. */
const MAX_VALUES = 2 ** 22;

const SHAPE = ['stream', 'channels', 'sampleRate', 'unit'] as const;
const FLAGS = ['leadOff', 'clipped'] as const;

export class RecentSignal {
  newest?: Signal;
  /** Twice as long as what is kept, so that the kept part lies in one piece and seldom has to move. */
  private store: Buffer = Buffer.alloc(0);
  private usedBytes = 0;
  private samplesSeen = 0;
  /** For each channel, `samplesSeen` at the end of the last block that flagged it. */
  private readonly flaggedAt = { leadOff: new Map<number, number>(), clipped: new Map<number, number>() };

  constructor(private readonly keepMs: number) {}

  /** Windows overlap, so each takes the place of the one before. */
  add(signal: Signal): void {
    const { newest } = this;
    const keptBytes = 4 * signal.channels * this.limitFor(this.keepMs, signal);
    if (!newest || [signal.kind, newest.kind].includes('window') || SHAPE.some((key) => newest[key] !== signal[key])) {
      this.startAfresh(keptBytes);
    }
    this.newest = signal;
    this.append(signal.data.subarray(-Math.min(keptBytes, 4 * signal.channels * signal.samples)), keptBytes);
    this.samplesSeen += signal.samples;
    for (const flag of FLAGS) {
      for (const channel of signal[flag] ?? []) this.flaggedAt[flag].set(channel, this.samplesSeen);
    }
  }

  /** Up to so much of the newest signal, as one block with the flags of all its parts. It holds until the next `add`. */
  last(durationMs: number): Block {
    const newest = this.newest as Signal;
    const samples = Math.min(this.samplesSeen, this.limitFor(Math.min(durationMs, this.keepMs), newest));
    const [leadOff, clipped] = FLAGS.map((flag) =>
      [...this.flaggedAt[flag]].filter(([, at]) => at > this.samplesSeen - samples).map(([channel]) => channel),
    );
    return {
      ...newest,
      kind: 'block',
      data: this.store.subarray(this.usedBytes - 4 * newest.channels * samples, this.usedBytes),
      samples,
      firstSample: newest.firstSample + newest.samples - samples,
      leadOff,
      clipped,
    };
  }

  private startAfresh(keptBytes: number): void {
    if (this.store.length < 2 * keptBytes) this.store = Buffer.alloc(2 * keptBytes);
    this.usedBytes = this.samplesSeen = 0;
    for (const flag of FLAGS) this.flaggedAt[flag].clear();
  }

  private append(bytes: Buffer, keptBytes: number): void {
    if (this.usedBytes + bytes.length > this.store.length) {
      const stillWanted = keptBytes - bytes.length;
      this.store.copyWithin(0, this.usedBytes - stillWanted, this.usedBytes);
      this.usedBytes = stillWanted;
    }
    this.usedBytes += bytes.copy(this.store, this.usedBytes);
  }

  private limitFor(durationMs: number, { sampleRate, channels }: Signal): number {
    return Math.max(1, Math.min(samplesIn(durationMs, sampleRate), Math.floor(MAX_VALUES / channels)));
  }
}
