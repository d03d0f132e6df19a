// Plays a source into a flow: in step with the clock, or as fast as the slowest node takes it.
import { randomBytes } from 'node:crypto';
import { MyographError } from '../../src/base/errors';
import { roomFor } from '../../src/pipeline/backlog';
import { type Block, clockMs, samplesIn, sliceBlock } from '../../src/signal/signal';
import type { Message, NodeHost } from './host';
import type { SourceView } from './views';

/** Small enough that no stage holds the event loop for long. */
const FULL_SPEED_VALUES = 16_384;
/** After a longer stall, such as a suspended machine, real time starts afresh instead of catching up. */
const MAX_LATE_MS = 1000;
/** A timer may fire this early, which is not worth a second wait. */
const TIMER_GRAIN_MS = 1;
const SHORT_BLOCK_MS = 50;

export interface Playback {
  speed: 'realtime' | 'full';
  loop: boolean;
  blockMs: number;
}

type Blocks = AsyncIterable<Block> | Iterable<Block>;

async function waitUntil(atMs: number, stopped: AbortSignal): Promise<void> {
  const waitMs = atMs - performance.now();
  if (waitMs <= TIMER_GRAIN_MS || stopped.aborted) return;
  await new Promise<void>((resume) => {
    const timer = setTimeout(resume, waitMs);
    // A play waits for one thing at a time. Replacing its handler costs far less than a listener for each block.
    stopped.onabort = () => {
      clearTimeout(timer);
      resume();
    };
  });
}

export class Player {
  private running?: { stop: AbortController; finished: Promise<void> };

  constructor(
    private readonly host: NodeHost,
    private readonly playback: Playback,
  ) {
    host.status('grey', 'ready');
  }

  /** Ends any earlier play first. Resolves when all is sent; the properties of `cause` pass through. */
  play(open: () => Blocks, cause: Message = {}): Promise<void> {
    const earlier = this.stop();
    const stop = new AbortController();
    const played = earlier.then(() => this.run(open, cause, stop.signal));
    // Whatever ends a play, it no longer counts as playing.
    this.running = { stop, finished: played.catch(() => undefined).then(() => stop.abort()) };
    return played;
  }

  view(): SourceView {
    return { playing: this.running?.stop.signal.aborted === false };
  }

  async stop(): Promise<void> {
    const { running } = this;
    running?.stop.abort();
    await running?.finished;
  }

  private async run(open: () => Blocks, cause: Message, stopped: AbortSignal): Promise<void> {
    const { loop, speed } = this.playback;
    // Unlike a count, this cannot come again after a deploy.
    const play = `${this.host.node.id}/${randomBytes(3).toString('hex')}`;
    let passes = 0;
    let complete = false;
    try {
      do await this.pass(open(), play, ++passes, cause, stopped);
      while (loop && speed === 'realtime' && !stopped.aborted);
      complete = !stopped.aborted;
      this.host.status('grey', complete ? 'done' : 'stopped');
    } finally {
      // Not through the host, which is silent once it closes: after a partial deploy, the nodes downstream live on.
      const { _msgid, ...properties } = cause;
      this.host.node.send({ ...properties, payload: { kind: 'end', ...(!complete && { aborted: true }) } });
    }
  }

  private async pass(blocks: Blocks, play: string, pass: number, cause: Message, stopped: AbortSignal): Promise<void> {
    const { speed, blockMs } = this.playback;
    let dueAt = performance.now();
    let sent = false;
    for await (const block of blocks) {
      const stream = `${play}-${pass}/${block.stream}`;
      const wanted = speed === 'full' ? FULL_SPEED_VALUES / block.channels : samplesIn(blockMs, block.sampleRate);
      const size = Math.max(1, Math.floor(wanted));
      for (let from = 0; from < block.samples; from += size) {
        const piece = sliceBlock(block, from, Math.min(from + size, block.samples));
        if (speed === 'realtime') {
          if (performance.now() - dueAt > MAX_LATE_MS) dueAt = performance.now();
          dueAt += (1000 * piece.samples) / piece.sampleRate;
          await waitUntil(dueAt, stopped);
        }
        await roomFor(stream);
        if (stopped.aborted) return;
        this.host.send(
          { ...piece, stream, play, replay: block.replay ?? speed === 'full', receivedAt: clockMs() },
          cause,
        );
        this.host.status('green', block.label ?? 'playing');
        sent = true;
      }
      // Reading or simulating the next block would delay the decision on this one, so that waits for a quiet moment.
      // A source of short single pieces is quick enough to wait until its next is due, which saves waking twice.
      const pauseMs =
        block.samples > size || blockMs > SHORT_BLOCK_MS ? blockMs / 2 : (1000 * block.samples) / block.sampleRate;
      if (speed === 'realtime') await waitUntil(dueAt + pauseMs, stopped);
    }
    if (!sent) throw new MyographError('BAD_INPUT', 'The source has no samples. Check its options.');
  }
}
