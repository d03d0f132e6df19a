// The last seconds of one stream. Blocks are only held on to; nothing is copied until someone asks.
import { type Block, type Signal, samplesIn } from '../../src/signal/signal';

/** At either limit, less time is kept than was asked for. */
const MAX_VALUES = 2 ** 22;
const MAX_BLOCKS = 2 ** 13;

const SHAPE = ['stream', 'channels', 'sampleRate', 'unit'] as const;

export class RecentSignal {
  private blocks: Signal[] = [];
  private samples = 0;

  constructor(private readonly keepMs: number) {}

  get newest(): Signal | undefined {
    return this.blocks.at(-1);
  }

  /** Windows overlap, so each takes the place of the one before. */
  add(signal: Signal): void {
    const { newest } = this;
    if (!newest || [signal.kind, newest.kind].includes('window') || SHAPE.some((key) => newest[key] !== signal[key])) {
      this.blocks = [];
      this.samples = 0;
    }
    this.blocks.push(signal);
    this.samples += signal.samples;
    const wanted = this.limitFor(this.keepMs, signal);
    while (this.samples - this.blocks[0].samples >= wanted || this.blocks.length > MAX_BLOCKS) {
      this.samples -= this.blocks[0].samples;
      this.blocks.shift();
    }
  }

  /** Up to so much of the newest signal, as one block with the flags of all its parts. Call it after `add`. */
  last(durationMs: number): Block {
    const newest = this.blocks[this.blocks.length - 1];
    const samples = Math.min(this.samples, this.limitFor(durationMs, newest));
    const parts: Buffer[] = [];
    const flagged = { leadOff: new Set<number>(), clipped: new Set<number>() };
    for (let index = this.blocks.length - 1, left = samples; left > 0; index--) {
      const { data, channels, samples: held, leadOff = [], clipped = [] } = this.blocks[index];
      const taken = Math.min(left, held);
      parts.push(data.subarray(data.length - 4 * channels * taken));
      for (const channel of leadOff) flagged.leadOff.add(channel);
      for (const channel of clipped) flagged.clipped.add(channel);
      left -= taken;
    }
    return {
      ...newest,
      kind: 'block',
      data: Buffer.concat(parts.reverse()),
      samples,
      firstSample: newest.firstSample + newest.samples - samples,
      leadOff: [...flagged.leadOff],
      clipped: [...flagged.clipped],
    };
  }

  private limitFor(durationMs: number, { sampleRate, channels }: Signal): number {
    return Math.max(1, Math.min(samplesIn(durationMs, sampleRate), Math.floor(MAX_VALUES / channels)));
  }
}
